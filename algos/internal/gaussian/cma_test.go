package gaussian

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

// A generation is what a program drew and evaluated, best first.
type generation struct{ z, x [][]float64 }

// watch runs an algorithm on a tilted valley, from (1, …, 1) with σ = 0.01 and no box.
func watch(t *testing.T, a *algorithm.Algorithm, n int, settings string, count int) (all []generation) {
	t.Helper()
	b := harness.New(t, a, n, "boundary=none sigma=0.01 try-start=off "+settings)
	parsed, err := formula.Parse("sum(i, i*sum(j, 1, i, x[j])^2)")
	b.Must(err)
	b.Objective, err = parsed.Compile(n)
	b.Must(err)
	b.Start = slices.Repeat([]float64{1}, n)
	a.Write(b.Builder)
	b.Write(b.RunState.Target)
	for g, ops := 0, b.First; g < count; g, ops = g+1, b.Step {
		b.Must(b.Batch.Do(ops, uint32(g)))
		var z, x, cost []float64
		for _, op := range ops {
			switch op := op.(type) {
			case backend.Sample:
				z = b.Read(op.Dst)
			case backend.Evaluate:
				x, cost = b.Read(op.X), b.Read(op.Cost)
			}
		}
		order := make([]int, len(cost))
		floats.Argsort(cost, order)
		var ranked generation
		for _, k := range order {
			ranked.z = append(ranked.z, mat.Col(nil, k, mat.NewDense(n, len(cost), z)))
			ranked.x = append(ranked.x, mat.Col(nil, k, mat.NewDense(n, len(cost), x)))
		}
		all = append(all, ranked)
	}
	return all
}

// tutorial is CMA-ES as Hansen writes it, on gonum. It learns from the points that it is told.
type tutorial struct {
	n                                 int
	w, mean, ps, pc                   []float64
	muEff, cs, ds, cc, c1, cMu, sigma float64
	c                                 *mat.SymDense
	whiten                            mat.Matrix
	separable                         bool
	stalls                            int
}

func newTutorial(t *testing.T, dim, lambda, parents int, active, separable bool) *tutorial {
	t.Helper()
	r := &tutorial{
		n: dim, mean: slices.Repeat([]float64{1}, dim), ps: make([]float64, dim), pc: make([]float64, dim),
		sigma: 0.01, c: mat.NewSymDense(dim, nil), separable: separable,
	}
	for i := range dim {
		r.c.SetSym(i, i, 1)
	}
	pivot := float64(parents) + 0.5
	if parents == 0 {
		parents, pivot = lambda/2, float64(lambda+1)/2
	}
	for i := range lambda {
		r.w = append(r.w, math.Log(pivot/float64(i+1)))
	}
	n, good, bad := float64(dim), r.w[:parents], r.w[parents:]
	effective := func(w []float64) float64 { return floats.Sum(w) * floats.Sum(w) / floats.Dot(w, w) }
	r.muEff = effective(good)
	r.cs = (r.muEff + 2) / (n + r.muEff + 5)
	r.ds = 1 + 2*max(0, math.Sqrt((r.muEff-1)/(n+1))-1) + r.cs
	r.cc = (4 + r.muEff/n) / (n + 4 + 2*r.muEff/n)
	r.c1 = 2 / ((n+1.3)*(n+1.3) + r.muEff)
	r.cMu = 2 * (0.25 + r.muEff + 1/r.muEff - 2) / ((n+2)*(n+2) + r.muEff)
	if separable {
		r.c1, r.cMu = r.c1*(n+2)/3, r.cMu*(n+2)/3
	}
	r.cMu = min(r.cMu, 1-r.c1)
	alpha := 0.0
	if active {
		alpha = min(1+r.c1/r.cMu, 1+2*effective(bad)/(r.muEff+2), (1-r.c1-r.cMu)/(n*r.cMu))
	}
	floats.Scale(1/floats.Sum(good), good)
	floats.Scale(-alpha/floats.Sum(bad), bad)
	return r
}

// decompose sets whiten to C^(-1/2) or, as Krause, Arbonès and Igel have it, to the inverse of C's lower Cholesky factor.
func (r *tutorial) decompose(cholesky bool) error {
	if !cholesky {
		var root mat.SymDense
		r.whiten = &root
		return root.PowPSD(r.c, -0.5)
	}
	var factors mat.Cholesky
	var lower mat.TriDense
	factors.Factorize(r.c)
	factors.LTo(&lower)
	r.whiten = &lower
	return lower.InverseTri(&lower)
}

func (r *tutorial) whitened(y []float64) []float64 {
	var v mat.VecDense
	v.MulVec(r.whiten, mat.NewVecDense(r.n, y))
	return v.RawVector().Data
}

// tell returns each point's Mahalanobis distance from the mean, and then adapts.
func (r *tutorial) tell(g int, points [][]float64) (distances []float64) {
	n, step := float64(r.n), make([]float64, r.n)
	next := mat.NewSymDense(r.n, nil)
	for k, x := range points {
		y := floats.ScaleTo(make([]float64, r.n), 1/r.sigma, floats.SubTo(make([]float64, r.n), x, r.mean))
		distance, w := floats.Norm(r.whitened(y), 2), r.w[k]
		if distances = append(distances, distance); w > 0 {
			floats.AddScaled(step, w, y)
		} else {
			w *= n / (distance * distance)
		}
		next.SymRankOne(next, r.cMu*w, mat.NewVecDense(r.n, y))
	}
	floats.AddScaled(r.mean, r.sigma, step)
	floats.Scale(1-r.cs, r.ps)
	floats.AddScaled(r.ps, math.Sqrt(r.cs*(2-r.cs)*r.muEff), r.whitened(step))
	length := floats.Norm(r.ps, 2) / (math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n)))
	r.sigma *= math.Exp(r.cs / r.ds * (length - 1))
	h := 1.0
	if length/math.Sqrt(1-math.Pow(1-r.cs, float64(2*(g+1)))) >= 1.4+2/(n+1) {
		h, r.stalls = 0, r.stalls+1
	}
	floats.Scale(1-r.cc, r.pc)
	floats.AddScaled(r.pc, h*math.Sqrt(r.cc*(2-r.cc)*r.muEff), step)
	next.SymRankOne(next, r.c1, mat.NewVecDense(r.n, r.pc))
	r.c.ScaleSym(1+r.c1*(1-h)*r.cc*(2-r.cc)-r.c1-r.cMu*floats.Sum(r.w), r.c)
	r.c.AddSym(r.c, next)
	for i := 0; i < r.n && r.separable; i++ {
		for j := range i {
			r.c.SetSym(i, j, 0)
		}
	}
	return distances
}

// A point's distance from the mean is the length of its draw only if mean, σ and C are all right, whatever the order of the axes.
func TestCMAFollowsTheTutorial(t *testing.T) {
	stalls := 0
	for _, c := range []struct {
		a                          *algorithm.Algorithm
		n, lambda, parents, period int
		active                     string
	}{
		{CMA, 1, 4, 0, 1, param.On}, {CMA, 2, 2, 0, 1, param.On}, {CMA, 3, 7, 0, 1, param.On}, {CMA, 3, 7, 0, 1, param.Off},
		{CMA, 10, 10, 0, 3, param.On}, {CMA, 6, 300, 0, 1, param.On}, {CMA, 5, 12, 3, 1, param.On},
		{SepCMA, 10, 10, 0, 1, param.On}, {SepCMA, 4, 41, 0, 1, param.Off},
	} {
		for _, method := range []string{"eigen", "cholesky"} {
			name := fmt.Sprintf("population=%d active=%s", c.lambda, c.active)
			if c.parents > 0 {
				name += fmt.Sprint(" parents=", c.parents)
			}
			if c.a == CMA {
				name += " decomposition=" + method
			}
			r := newTutorial(t, c.n, c.lambda, c.parents, c.active == param.On, c.a == SepCMA)
			for g, seen := range watch(t, c.a, c.n, name, 20) {
				if g%c.period == 0 {
					if err := r.decompose(method == "cholesky"); err != nil {
						t.Fatal(err)
					}
				}
				for k, distance := range r.tell(g, seen.x) {
					if want := floats.Norm(seen.z[k], 2); !(math.Abs(distance-want) < 1e-7) {
						t.Fatalf("%s %s in %d dimensions, generation %d: a draw of length %v went %v far", c.a.Name, name, c.n, g, want, distance)
					}
				}
			}
			stalls += r.stalls
		}
	}
	if stalls == 0 {
		t.Error("no path ever stalled")
	}
}

func TestSNESFollowsThePaper(t *testing.T) {
	const n, lambda = 5, 8
	var utility []float64
	for k := range lambda {
		utility = append(utility, max(0, math.Log(lambda/2+1)-math.Log(float64(k+1))))
	}
	floats.Scale(1/floats.Sum(utility), utility)
	floats.AddConst(-1.0/lambda, utility)
	mean, sigma := slices.Repeat([]float64{1}, n), slices.Repeat([]float64{0.01}, n)
	for g, seen := range watch(t, SNES, n, "", 20) {
		for j := range n {
			var toMean, toSigma float64
			for k, u := range utility {
				z := seen.z[k][j]
				if want := mean[j] + sigma[j]*z; !(math.Abs(seen.x[k][j]-want) < 1e-12) {
					t.Fatalf("generation %d: x%d is %v, not %v", g, j+1, seen.x[k][j], want)
				}
				toMean, toSigma = toMean+u*z, toSigma+u*(z*z-1)
			}
			mean[j] += sigma[j] * toMean
			sigma[j] *= math.Exp((3 + math.Log(n)) / (5 * math.Sqrt(n)) / 2 * toSigma)
		}
	}
}
