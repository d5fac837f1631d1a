package cpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

func symmetric(n int, entry func(i, j int) float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			a.SetSym(i, j, entry(i, j))
		}
	}
	return a
}

// withSpectrum returns a matrix with these eigenvalues and random eigenvectors.
func withSpectrum(r *rand.Rand, n int, value func(k int) float64) *mat.SymDense {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(symmetric(n, func(_, _ int) float64 { return r.NormFloat64() }))
	qr.QTo(&q)
	a := mat.NewSymDense(n, nil)
	for k := range n {
		a.SymRankOne(a, value(k), q.ColView(k))
	}
	return a
}

func illConditioned(r *rand.Rand, n int) *mat.SymDense {
	return withSpectrum(r, n, func(k int) float64 { return math.Pow(1e-14, float64(k)/float64(n)) })
}

func hardMatrices(n int) []*mat.SymDense {
	r := rand.New(rand.NewPCG(3, 4))
	return []*mat.SymDense{
		illConditioned(r, n),
		symmetric(n, func(_, _ int) float64 { return 1e300 * r.Float64() }),
		symmetric(n, func(_, _ int) float64 { return 1 }),
		withSpectrum(r, n, func(k int) float64 { return float64(k % 3) }),
		symmetric(n, func(_, _ int) float64 { return r.NormFloat64() }),
		symmetric(n, func(_, _ int) float64 { return 1e-300 * (1 + r.Float64()) }),
		symmetric(n, func(_, _ int) float64 { return math.Pow(10, 600*r.Float64()-300) }),
		symmetric(n, func(i, j int) float64 { return -float64((i + j) % 2 * r.IntN(2)) }),
		symmetric(n, func(_, _ int) float64 { return 0 }),
	}
}

type decomposition struct{ values, vectors []float64 }

func (f *fixture) openEigen(matrices []*mat.SymDense, when ...float64) backend.Eigen {
	n := matrices[0].SymmetricDim()
	f.Program = newProgram(1)
	op := backend.Eigen{Values: f.floatTensor(n, 1), Vectors: f.floatTensor(n*n, 1), Matrix: f.floatTensor(n*n, 1)}
	if when != nil {
		op.When = f.floatTensor(1, 1)
	}
	f.open(len(matrices))
	if when != nil {
		repeat(f, op.When, when...)
	}
	repeat(f, op.Values, 7.0)
	repeat(f, op.Vectors, 7.0)
	set(f, op.Matrix, func(row, run, _ int) float64 { return matrices[run].At(row/n, row%n) })
	return op
}

func (f *fixture) decompose(matrices []*mat.SymDense, when ...float64) []decomposition {
	op := f.openEigen(matrices, when...)
	f.do(0, op)
	all, values, vectors := make([]decomposition, len(matrices)), get[float64](f, op.Values), get[float64](f, op.Vectors)
	for run := range all {
		for _, row := range values {
			all[run].values = append(all[run].values, row[run][0])
		}
		for _, row := range vectors {
			all[run].vectors = append(all[run].vectors, row[run][0])
		}
	}
	return all
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestEigenByHand(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		const h, huge = math.Sqrt2 / 2, 0x1p1023
		axes := []float64{1, 0, 0, 1}
		cases := []struct {
			pp, pq, qq, when float64
			want             decomposition
		}{
			{2, 1, 2, 1, decomposition{[]float64{1, 3}, []float64{h, -h, h, h}}},
			{34, 12, 41, -2, decomposition{[]float64{25, 50}, []float64{0.8, -0.6, 0.6, 0.8}}},
			{-0.75 * huge, huge, 0.75 * huge, 1, decomposition{
				[]float64{-1.25 * huge, 1.25 * huge}, []float64{2 / math.Sqrt(5), -1 / math.Sqrt(5), 1 / math.Sqrt(5), 2 / math.Sqrt(5)},
			}},
			// The small value is the determinant over the large one.
			{1e-300, 0.5, 1e300, 1, decomposition{[]float64{0.75e-300, 1e300}, []float64{1, -0.5e-300, 0.5e-300, 1}}},
			{5, 0, -3, 1, decomposition{[]float64{5, -3}, axes}},
			{2, 1, 2, 0, decomposition{[]float64{0, 0}, axes}},
			{2, math.NaN(), 2, 1, decomposition{[]float64{0, 0}, axes}},
			{2, 1, -inf, 1, decomposition{[]float64{0, 0}, axes}},
		}
		var matrices []*mat.SymDense
		var when []float64
		for _, c := range cases {
			matrices, when = append(matrices, mat.NewSymDense(2, []float64{c.pp, c.pq, c.pq, c.qq})), append(when, c.when)
		}
		near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-15*math.Abs(want) }
		for run, together := range f.decompose(matrices, when...) {
			for _, got := range []decomposition{together, f.decompose(matrices[run:run+1], when[run])[0]} {
				if want := cases[run].want; !slices.EqualFunc(got.values, want.values, near) || !slices.EqualFunc(got.vectors, want.vectors, near) {
					f.Errorf("case %d gives %v, want %v", run, got, want)
				}
			}
		}
	})
}

func TestEigenAgainstGonum(t *testing.T) {
	f := &fixture{T: t, kernels: simd.Available()[len(simd.Available())-1]}
	for _, n := range []int{1, 2, 3, 10, 31, 100} {
		matrices := hardMatrices(n)
		if n == 100 {
			matrices = matrices[:4]
		}
		for i, got := range f.decompose(matrices) {
			var a mat.SymDense
			size := max(mat.Norm(matrices[i], 1), 1e-305)
			a.ScaleSym(1/size, matrices[i])
			floats.Scale(1/size, got.values)
			var want mat.EigenSym
			if !want.Factorize(&a, false) {
				t.Fatal("gonum failed")
			}
			var gram, rebuilt mat.Dense
			v, tolerance := mat.NewDense(n, n, got.vectors), 1e-15*math.Sqrt(float64(n))
			gram.Mul(v, v.T())
			rebuilt.Product(v.T(), mat.NewDiagDense(n, got.values), v)
			if !mat.EqualApprox(&gram, mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), tolerance) {
				t.Errorf("dimension %d, matrix %d: the vectors are not orthonormal", n, i)
			}
			if !mat.EqualApprox(&rebuilt, &a, tolerance) {
				t.Errorf("dimension %d, matrix %d: the factors do not give the matrix", n, i)
			}
			if slices.Sort(got.values); !floats.EqualApprox(got.values, want.Values(nil), tolerance) {
				t.Errorf("dimension %d, matrix %d: values %v, want %v", n, i, got.values, want.Values(nil))
			}
		}
	}
}

// The matrix ρ^|i-j| has determinant (1-ρ²)^(n-1). Graded by D on both sides, its
// eigenvalues span 70 orders, and their product is right only if each one is.
func TestEigenKeepsSmallValuesAccurate(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		const n = 13
		a := symmetric(n, func(i, j int) float64 { return math.Ldexp(1, i-j+10*(5*i%n-6)+10*(5*j%n-6)) })
		got, want := floats.Prod(f.decompose([]*mat.SymDense{a})[0].values), math.Pow(0.75, n-1)
		if !(math.Abs(got/want-1) < 1e-14) {
			f.Errorf("the product of the values is %v, want %v", got, want)
		}
	})
}

func TestEigenIgnoresTheTile(t *testing.T) {
	for _, n := range []int{1, 2, 5, 12} {
		matrices := hardMatrices(n)
		alone := &fixture{T: t, kernels: simd.Available()[0]}
		forKernels(t, 1, func(f *fixture) {
			for _, tile := range [][]*mat.SymDense{matrices[:3], slices.Repeat(matrices, 4)} {
				for run, got := range f.decompose(tile) {
					if want := alone.decompose(tile[run : run+1])[0]; !sameBits(got.values, want.values) || !sameBits(got.vectors, want.vectors) {
						f.Errorf("dimension %d: run %d of %d differs from the same run alone", n, run, len(tile))
					}
				}
			}
		})
	}
}

func BenchmarkEigen(b *testing.B) {
	for _, shape := range [][2]int{{2, 32}, {10, 1}, {10, 32}, {30, 1}, {30, 16}, {100, 1}} {
		n, runs := shape[0], shape[1]
		b.Run(fmt.Sprintf("dim=%d/runs=%d", n, runs), func(b *testing.B) {
			f := &fixture{T: new(testing.T), kernels: simd.Available()[len(simd.Available())-1]}
			op := f.openEigen(slices.Repeat([]*mat.SymDense{illConditioned(rand.New(rand.NewPCG(1, 2)), n)}, runs))
			matrix := f.batch.stores[op.Matrix.ID].floats
			original := slices.Clone(matrix)
			for b.Loop() {
				copy(matrix, original)
				f.batch.eigen(op)
			}
		})
	}
}
