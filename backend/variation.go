package backend

// Scatter draws every point of X uniformly from the box.
type Scatter struct{ X Tensor }

// Place sets every point of X to the problem's start point.
type Place struct{ X Tensor }

// Fill sets all that Dst holds for a run to that run's Value.
type Fill struct{ Dst, Value Tensor }

// Mutate sets individual k of X to individual Picks[k] of Parents plus normal
// noise with the run's Sigma, and applies the boundary rule.
type Mutate struct{ X, Parents, Picks, Sigma Tensor }

// SelfAdapt breeds individual k of X and Sigma from individual Picks[k] of the
// parents. It moves x by the parent's σ times Gaussian or Cauchy noise, applies
// the boundary rule, and sets σ' = σ·exp(TauShared·N + TauOwn·Nⱼ), kept between
// the run's Floor and MaxSigma.
type SelfAdapt struct {
	X, Sigma, ParentX, ParentSigma, Picks, Floor Tensor
	Cauchy                                       bool
	TauShared, TauOwn                            float32
}

// Recombine sets individual k of Dst from the individuals of Src. With the run's
// probability Rate it follows Rule, and otherwise it copies individual Picks[k].
// The draw against Rate depends on Picks' stream alone, and the rule's draws also
// on Variant: so x and σ recombine in the same children, and two operations
// with one Rule and Variant take each coordinate from the same parents.
type Recombine struct {
	Dst, Src, Picks, Mates, Rate Tensor
	Rule                         Recombination
	// Cuts is the number of cut points, all different. There are at most as
	// many as there are gaps between the problem's coordinates.
	Cuts int
	// Variant is 0 or 1.
	Variant int
}

// Recombination says where a child's coordinates come from.
type Recombination uint32

// The recombination rules. The two parents are those in Picks and Mates.
const (
	Discrete           Recombination = iota // either parent's, at random
	Intermediate                            // the mean of the parents'
	GlobalDiscrete                          // that of anyone in Src, drawn anew for each coordinate
	GlobalIntermediate                      // the mean of two in Src, drawn anew for each coordinate
	CutPoints                               // the first parent's, changing over at each cut
)

func (Scatter) op()   {}
func (Place) op()     {}
func (Fill) op()      {}
func (Mutate) op()    {}
func (SelfAdapt) op() {}
func (Recombine) op() {}
