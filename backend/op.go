package backend

// Op is a batched operation: vector passes on the CPU, a kernel on a GPU.
// docs/numerics.md says which random words each one uses.
type Op interface{ op() }

// Scatter draws every point of X uniformly from the box.
type Scatter struct{ X Tensor }

// Place sets every point of X to the problem's start point.
type Place struct{ X Tensor }

// Fill sets all that Dst holds for a run to that run's Value.
type Fill struct{ Dst, Value Tensor }

// Evaluate sets Cost to the cost of each point of X.
type Evaluate struct{ X, Cost Tensor }

// Record enters a newly evaluated generation in the ledger, and stops the runs
// that are done. Next is the number of evaluations that another generation takes.
type Record struct {
	X, Cost Tensor
	Next    int
}

// Truncate sets Picks to the positions of each run's lowest costs, in rising
// order, with ties broken by position.
type Truncate struct{ Cost, Picks Tensor }

// Choose sets each of Picks to a position below Among, uniformly.
type Choose struct {
	Picks Tensor
	Among int
}

// Roulette sets each of Picks to a position in Cost, with a probability
// proportional to its fitness. Raw fitness is -cost, and 0 where that is
// negative. Shifted fitness is the highest finite cost - cost + 1/width². An
// infinite cost has fitness 0. If all of a run's fitness is 0 the draw is
// uniform: over the finite costs, if there are any.
type Roulette struct {
	Cost, Picks Tensor
	Shifted     bool
}

// Gather sets individual k of Dst to individual Picks[k] of Src, in every run and row.
type Gather struct{ Dst, Src, Picks Tensor }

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

// Swap exchanges the contents of two tensors of one shape, at no cost.
type Swap struct{ A, B Tensor }

func (Scatter) op()   {}
func (Place) op()     {}
func (Fill) op()      {}
func (Evaluate) op()  {}
func (Record) op()    {}
func (Truncate) op()  {}
func (Choose) op()    {}
func (Roulette) op()  {}
func (Gather) op()    {}
func (Mutate) op()    {}
func (SelfAdapt) op() {}
func (Swap) op()      {}
