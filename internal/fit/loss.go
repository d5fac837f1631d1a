package fit

import (
	"fmt"
	"math"
)

// The names of the losses.
const (
	Squares  = "squares"
	Absolute = "absolute"
	Huber    = "huber"
)

// Loss is what a residual r costs: r², |r|, or for Huber r² up to Delta and Delta·(2|r| − Delta) beyond.
type Loss struct {
	Name  string
	Delta float64
}

func (l Loss) formula() string {
	switch l.Name {
	case Absolute:
		return "abs(r)"
	case Huber:
		return fmt.Sprintf("m = min(abs(r), %v); m*(2*abs(r) - m)", l.Delta)
	}
	return "r^2"
}

func (l Loss) of(r float64) float64 {
	switch r = math.Abs(r); l.Name {
	case Absolute:
		return r
	case Huber:
		m := min(r, l.Delta)
		return mul(m, r+r-m)
	}
	return mul(r, r)
}

// pull returns the root of the weight that gives r² the loss's slope at r, but for a common factor.
// typical is the mean loss of a row.
func (l Loss) pull(r, typical float64) float64 {
	switch r = math.Abs(r); {
	case l.Name == Absolute:
		const nearZero = 1e-10
		return sqrt(typical / max(r, mul(nearZero, typical)))
	case l.Name == Huber && r > l.Delta:
		return sqrt(l.Delta / r)
	}
	return 1
}
