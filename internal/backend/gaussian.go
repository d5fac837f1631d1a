package backend

// Sample sets every element of Dst to a standard normal draw.
type Sample struct{ Dst Tensor }

// Transform sets row i of Dst, which is not Src, to the sum over k of row k·n + i of
// Matrix, of width 1, times row k of Src. The sum starts at 0, and takes one fused
// multiply-add for each k in turn. With Eigen's Vectors, that leaves the eigenbasis.
type Transform struct{ Dst, Matrix, Src Tensor }

// RankUpdate sets row i·n + j of Matrix, for i ≤ j, to Decay times itself, plus
// PathRate·Pathᵢ·Pathⱼ, plus the Mean of (Weights·Stepsᵢ)·Stepsⱼ. Steps has n rows,
// and Weights one of the same width. The other tensors have width 1.
type RankUpdate struct {
	Matrix, Decay, Path, Steps, Weights Tensor
	PathRate                            float64
}

// Periodic does Ops in the generations that are multiples of Period.
type Periodic struct {
	Period uint32
	Ops    []Op
}

func (Sample) op()     {}
func (Transform) op()  {}
func (RankUpdate) op() {}
func (Periodic) op()   {}

// The next three hold an n×n matrix as n rows of width n, and use only its upper triangle. So a
// row of one run's matrix is contiguous, and a lone run fills the vector lanes.

// Cholesky sets Factor to the upper triangular U for which UᵀU is Matrix, and Pivots, of width 1, to U's diagonal. With
// tᵢ the sum of Uₖⱼ·Uₖᵢ over k < j, by fused multiply-adds from 0, Uⱼⱼ is lane.Pivot(Cⱼⱼ, tⱼ) and Uⱼᵢ is (Cⱼᵢ - tᵢ)·(1/Uⱼⱼ).
type Cholesky struct{ Factor, Pivots, Matrix Tensor }

// Correlate sets row i of Dst, which is not Src, to the sum over k ≤ i of Uₖᵢ times row k of Src, by fused multiply-adds from 0.
// Factor must be 0 below its diagonal, as Cholesky leaves it.
type Correlate struct{ Dst, Factor, Src Tensor }

// UpdateMatrix sets Cᵢⱼ, for i ≤ j, to Decay·Cᵢⱼ plus a sum by fused multiply-adds from 0: of (Weights·Stepsᵢ)·Stepsⱼ
// for each individual, and then (PathRate·Pathᵢ)·Pathⱼ. Diagonal, of width 1, gets the new Cᵢᵢ.
type UpdateMatrix struct {
	Matrix, Diagonal, Decay, Path, Steps, Weights Tensor
	PathRate                                      float64
}

func (Cholesky) op()     {}
func (Correlate) op()    {}
func (UpdateMatrix) op() {}
