package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
)

// MaxEvaluatedDim is the largest dimension in which the level Evaluated keeps points as well as costs.
const MaxEvaluatedDim = 6

// EvaluatedLog holds what one Evaluate operation was given and gave. X is optional.
// Both are rings, in which generation g has slot g mod Cost.Rows.
type EvaluatedLog struct {
	X, Cost backend.Tensor
	// First says that the operation is in the program's First, not in its Step.
	First bool
}

// Evaluate is the only way in which an algorithm spends evaluations, so that none escapes the log.
func (b *Builder) Evaluate(p Population) {
	b.Do(backend.Evaluate{X: p.X, Cost: p.Cost})
	if b.Detail != Evaluated {
		return
	}
	log, slots := EvaluatedLog{First: b.ops == &b.First}, 1
	if !log.First {
		slots = b.slots()
	}
	log.Cost = b.Floats(slots, p.Cost.Width)
	b.Do(backend.WriteRing{Ring: log.Cost, Src: p.Cost})
	if b.Dim <= MaxEvaluatedDim {
		log.X = b.Floats(slots*b.Dim, p.X.Width)
		b.Do(backend.WriteRing{Ring: log.X, Src: p.X})
	}
	b.Evaluated = append(b.Evaluated, log)
}
