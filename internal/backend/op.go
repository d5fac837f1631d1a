package backend

import (
	"cmp"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// Op is a batched operation: vector passes on the CPU, phases on a GPU.
// docs/numerics.md says which random words each one uses. A tensor that is
// called optional may be the zero Tensor.
type Op interface{ op() }

// Evaluate sets Cost to the cost of each point of X.
// With a BlackBox and a Term above 0, it evaluates nothing, and sets Cost to that row of the last evaluation's terms.
type Evaluate struct {
	X, Cost Tensor
	Term    int
}

// Record enters a newly evaluated generation in the run state, and stops the runs that are done.
type Record struct {
	X, Cost Tensor
	// Survivors, optional, holds the costs whose lowest is the run state's Final, in place of Cost.
	Survivors Tensor
	// A run stops when its Mean is at or below its MeanTarget. The pair is optional.
	Mean, MeanTarget Tensor
	// Converged, optional, stops the runs in which it is not 0.
	Converged Tensor
	// Spent is the evaluations that this generation took, and Next those that another takes.
	Spent, Next int
}

// Compute sets every element of Dst to the value of a formula, row by row. The
// formula reads the same individual of each of Inputs, or the run's own value
// where an input has width 1. Dst may be among them. A Uint32 input is widened,
// and a Uint32 Dst takes the value clamped and rounded down, NaN as 0.
type Compute struct {
	// Name says what is computed. It names the formula's function on a GPU.
	Name    string
	Dst     Tensor
	Formula *bytecode.Program
	Inputs  []Tensor
	// Share, if above 1, gives that many consecutive individuals the same random draws.
	Share int
	// Stream, unless 0, is the stream to draw in, in place of Dst's.
	Stream uint32
}

// DrawsIn returns the stream of the formula's random draws.
func (c Compute) DrawsIn() uint32 { return cmp.Or(c.Stream, c.Dst.Stream) }

// WriteRing copies Src into slot generation mod slots of Ring, which has Src's
// kind and width, and slots times its rows. The other slots keep their contents,
// even after the run has stopped.
type WriteRing struct{ Ring, Src Tensor }

// ReadRing copies slot generation mod slots of Ring into Dst. Before this
// generation's WriteRing, that is what was remembered slots generations ago.
type ReadRing struct{ Dst, Ring Tensor }

// Swap exchanges the contents of two tensors of one shape, at no cost on the CPU.
type Swap struct{ A, B Tensor }

func (Evaluate) op()  {}
func (Record) op()    {}
func (Compute) op()   {}
func (WriteRing) op() {}
func (ReadRing) op()  {}
func (Swap) op()      {}
