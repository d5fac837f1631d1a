package lane

// LeastPivot is the share of a diagonal entry below which the square of its pivot is lost in rounding.
const LeastPivot = 1e-14

// Pivot returns a diagonal entry of a Cholesky factor, given the matrix's entry and what the rows above have
// taken of it. It is positive even if the matrix is not positive definite, or not finite.
func Pivot(entry, taken float64) float64 {
	square := entry - taken
	least := Mul(LeastPivot, entry)
	if square > least && square > 0 {
		return Sqrt(square)
	}
	if least > 1e-300 {
		return Sqrt(least)
	}
	return 1e-150
}
