package backend

// Reduce sets each row of Dst, of width 1, to a statistic of the run's
// individuals in that row of Src.
type Reduce struct {
	Dst, Src Tensor
	To       Statistic
}

// Statistic is what Reduce computes. Sums are in the order of docs/numerics.md.
type Statistic uint32

// The statistics. The last two are for costs, which are never NaN, -Inf or -0.
const (
	Mean          Statistic = iota // the sum divided by the width
	Lowest                         // +Inf if none is finite
	HighestFinite                  // -Inf if none is finite
)

// Covariance sets row i·n + j of Dst, of width 1, to the Mean of (xᵢ - meanᵢ)(xⱼ - meanⱼ), for the n rows of X.
type Covariance struct{ Dst, X, Mean Tensor }

// Eigen decomposes each run's symmetric n×n Matrix, which it overwrites, by
// Jacobi's method. Values are in no particular order, and rows k·n to k·n + n - 1
// of Vectors are the unit eigenvector of value k. A matrix that is not finite
// counts as zero, and so does that of a run whose When, optional, is 0. The
// vectors of a zero matrix are the axes. All the tensors are Float64, of width 1.
type Eigen struct{ Values, Vectors, Matrix, When Tensor }

// A pit in n dimensions is PitRows(n) rows of width 1: its depth, its centre c,
// and an n×n matrix W, row by row. At x it is depth·exp(-½|W(x - c)|²) deep.

// PitRows returns the rows that one pit takes.
func PitRows(dim int) int { return 1 + dim + dim*dim }

// AddPit copies Pit into slot Count mod slots of Pits and adds 1 to Count, a Uint32,
// in the runs whose When, a Float64, is not 0.
type AddPit struct{ Pits, Count, Pit, When Tensor }

// Erode sets Dst, which may be Cost, to Cost plus the depth at X of each pit in
// Pits, added in the order of their slots. Only the first Count slots count; without
// Count, which is optional, all do. A depth that is not finite at X counts as 0.
type Erode struct{ Dst, Cost, X, Pits, Count Tensor }

func (Reduce) op()     {}
func (Covariance) op() {}
func (Eigen) op()      {}
func (AddPit) op()     {}
func (Erode) op()      {}
