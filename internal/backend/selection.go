package backend

// Truncate sets Picks to the positions of each run's lowest costs, in rising
// order, with ties broken by position.
type Truncate struct{ Cost, Picks Tensor }

// Tournament is the survival tournament of evolutionary programming. Each individual
// meets so many Opponents, drawn uniformly from all of Cost, and wins where its
// cost is finite and not above the opponent's. Picks become the positions of
// those with most wins, in falling order of wins, with ties broken by position.
type Tournament struct {
	Cost, Picks Tensor
	Opponents   int // at most MaxOpponents
}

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

// HalfLift returns half of what shifted fitness gives the worst individual, or 0 for raw fitness.
func (r Roulette) HalfLift() float64 {
	if !r.Shifted {
		return 0
	}
	return 0.5 / (float64(r.Cost.Width) * float64(r.Cost.Width))
}

// Join sets each run of Dst, which has one row, to its individuals of A and then those of B.
type Join struct{ Dst, A, B Tensor }

// Gather sets individual k of Dst to individual Picks[k] of Src, in every run
// and row. More, optional, continues Src: its positions count on from Src's width.
type Gather struct{ Dst, Src, More, Picks Tensor }

func (Truncate) op()   {}
func (Tournament) op() {}
func (Choose) op()     {}
func (Roulette) op()   {}
func (Join) op()       {}
func (Gather) op()     {}
