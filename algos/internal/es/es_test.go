package es

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

var inf = math.Inf(1)

func TestLearningRatesFollowThePapers(t *testing.T) {
	for settings, want := range map[string][]float64{
		"":                         {1 / math.Sqrt(32), 1 / math.Sqrt(8)},
		"step-sizes=one":           {0.25},
		"tau-shared=0.5 tau-own=0": {0.5, 0},
	} {
		b := harness.New(t, Comma, 16, settings)
		newStrategy(b).vary(backend.Tensor{})
		for i, rate := range want {
			name := []string{"tau-shared", "tau-own"}[i]
			if got := b.Inputs[name].Of(b.Value(name)); got != rate {
				t.Errorf("%q: %s is %v, want %v", settings, name, got, rate)
			}
		}
	}
}

func TestFloorOfZeroKeepsSigmaPositive(t *testing.T) {
	b := harness.New(t, Comma, 1, "")
	newStrategy(b).floor()
	if got := b.Inputs["sigma-floor"].Of(param.Value{}); got <= 0 {
		t.Errorf("got %v", got)
	}
}

func TestOneFifthRule(t *testing.T) {
	b := harness.New(t, OnePlusOne, 2, "adaptation=one-fifth success-window=5 success-factor=0.5")
	s := newStrategy(b)
	s.countSuccesses(backend.Tensor{})
	s.followOneFifthRule()
	b.Write(s.parents.Sigma, 1, 4)
	b.Write(s.parents.Cost, 10)
	// Windows of two successes, of one, and of none. A tie is no success.
	costs := []float64{9, 11, 9, 11, 11, 11, 9, 10, 11, 11, 10, 10, inf, 11, 11}
	for i, sigma := range []float64{1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1} {
		b.Write(s.children.Cost, costs[i])
		b.RunFirst(uint32(i + 1))
		b.Expect(fmt.Sprint("generation ", i+1), s.parents.Sigma, sigma, 4*sigma)
	}
}

func TestSurvivalByHand(t *testing.T) {
	// Each individual's x is its name: the parents are 1 and 2, and the children 3 to 5.
	for settings, want := range map[string][]float64{
		"survival=comma":                {4, 3},
		"survival=plus":                 {1, 4},
		"survival=plus ties=parent":     {1, 2},
		"survival=plus lifespan=3":      {4, 2}, // the best parent has had its three generations
		"survival=comma lifespan=4":     {1, 4},
		"survival=fuzzy keep-parents=0": {4, 3},
	} {
		b := harness.New(t, Comma, 1, "parents=2 offspring=3 "+settings)
		s := newStrategy(b)
		s.parents.Age, s.children.Age = b.Floats(1, 2), b.Floats(1, 3)
		s.survive()
		b.Write(s.parents.X, 1, 2)
		b.Write(s.parents.Cost, 0, 5)
		b.Write(s.parents.Age, 2, 0)
		b.Write(s.children.X, 3, 4, 5)
		b.Write(s.children.Cost, 7, 5, inf)
		b.RunFirst(1)
		b.Expect(settings, s.parents.X, want...)
	}
}

func TestKeptParentsAreAUniformSubset(t *testing.T) {
	const trials = 3000
	b := harness.New(t, Comma, 1, "parents=4 offspring=4")
	s := newStrategy(b)
	admitted := s.admit(2)
	b.Write(s.parents.Cost)
	subsets := map[string]float64{}
	for generation := range uint32(trials) {
		b.RunFirst(generation)
		subsets[fmt.Sprint(b.Read(admitted))]++
	}
	for subset, n := range subsets {
		if len(subsets) != 6 || math.Abs(n-trials/6) > 4*math.Sqrt(trials*5.0/36) {
			t.Errorf("%s came %v times in %d, of %d subsets", subset, n, trials, len(subsets))
		}
	}
}

func TestParentSelectionProbabilities(t *testing.T) {
	const children = 60_000
	// The best of q draws from 4 has rank r with probability ((4 - r)^q - (3 - r)^q)/4^q. The
	// middle one of 3 has a rank below r with probability 3p² - 2p³, where p = r/4.
	for settings, want := range map[string][]float64{
		"selection=uniform":                  {0.25, 0.25, 0.25, 0.25},
		"selection=each":                     {0.25, 0.25, 0.25, 0.25},
		"selection=proportional fitness=raw": {5.0 / 8, 2.0 / 8, 1.0 / 8, 0},
		"selection=proportional":             {97.0 / 180, 49.0 / 180, 33.0 / 180, 1.0 / 180},
		"selection=rank":                     {0.4, 0.3, 0.2, 0.1},
		"selection=tournament":               {7.0 / 16, 5.0 / 16, 3.0 / 16, 1.0 / 16},
		"selection=tournament tournament-size=3 tournament-winners=2": {47.0 / 128, 41.0 / 128, 29.0 / 128, 11.0 / 128},
	} {
		b := harness.New(t, Comma, 1, fmt.Sprint("parents=4 offspring=", children, " ", settings))
		s := newStrategy(b)
		picks := s.mate()
		b.Write(s.parents.Cost, -5, -2, -1, 1)
		b.RunFirst(1)
		picked, shares := b.Read(picks), make([]float64, 4)
		for k, pick := range picked {
			shares[int(pick)] += 1.0 / children
			if b.Count("tournament-winners", 0) == 2 && k%2 == 1 && pick < picked[k-1] {
				t.Fatalf("a tournament's second winner %v is better than its first, %v", pick, picked[k-1])
			}
		}
		if !slices.EqualFunc(shares, want, func(a, b float64) bool { return math.Abs(a-b) < 0.008 }) {
			t.Errorf("%s: got %.3f, want %.3f", settings, shares, want)
		}
	}
}

func TestRecombinationOfXAndSigma(t *testing.T) {
	const dim, children = 8, 200
	// The share of coordinates whose x and σ come from different parents, and whose x is neither parent's.
	for settings, want := range map[string][2]float64{
		"recombination=linked":                               {0, 0},
		"recombination=one-point sigma-recombination=linked": {0, 0},
		"recombination=discrete":                             {0.25, 0}, // half of the pairs are of one parent
		"recombination=none sigma-recombination=discrete":    {0.25, 0},
		"recombination=intermediate":                         {0, 0.5},
		"recombination=intermediate recombination-rate=0.2":  {0, 0.1},
		"recombination=global-discrete":                      {0.5, 0},
		"recombination=global-intermediate":                  {0.625, 0.5},
	} {
		b := harness.New(t, Comma, dim, fmt.Sprint("parents=2 offspring=", children, " ", settings))
		s := newStrategy(b)
		s.recombine(s.mate())
		b.Write(s.parents.X, slices.Repeat([]float64{1, 2}, dim)...)
		b.Write(s.parents.Sigma, slices.Repeat([]float64{1, 2}, dim)...)
		var got [2]float64
		for generation := range uint32(50) {
			b.RunFirst(generation)
			sigma := b.Read(s.children.Sigma)
			for i, x := range b.Read(s.children.X) {
				if x != sigma[i] {
					got[0] += 1.0 / (50 * dim * children)
				}
				if x == 1.5 {
					got[1] += 1.0 / (50 * dim * children)
				}
			}
		}
		if math.Abs(got[0]-want[0]) > 0.1*want[0] || math.Abs(got[1]-want[1]) > 0.1*want[1] {
			t.Errorf("%s: got %.3f, want %v", settings, got, want)
		}
	}
}

func TestGenesAreRedrawnAtTheRateFromTheBox(t *testing.T) {
	const children = 40_000
	b := harness.New(t, Comma, 2, fmt.Sprint("parents=1 mutation=uniform mutation-rate=0.25 offspring=", children))
	b.Lower, b.Upper = []float64{2, -8}, []float64{4, 0}
	s := newStrategy(b)
	s.vary(s.mate())
	b.Write(s.parents.X, 99, 99)
	b.RunFirst(1)
	x, both := b.Read(s.children.X), 0.0
	for j := range 2 {
		var quarters [4]float64
		for k, gene := range x[j*children:][:children] {
			if gene != 99 {
				quarters[int(4*(gene-b.Lower[j])/(b.Upper[j]-b.Lower[j]))] += 1.0 / children
				if j == 1 && x[k] != 99 {
					both += 1.0 / children
				}
			}
		}
		if slices.ContainsFunc(quarters[:], func(q float64) bool { return math.Abs(q-1.0/16) > 0.005 }) {
			t.Errorf("the quarters of coordinate %d got %.4f", j, quarters)
		}
	}
	if math.Abs(both-1.0/16) > 0.005 {
		t.Errorf("both genes were redrawn in %v of the children", both)
	}
}

func TestImpossibleCombinationsAreRefused(t *testing.T) {
	for settings, want := range map[string]string{
		"parents=5 offspring=4":                          "more than the 4 offspring",
		"parents=5 offspring=4 survival=plus lifespan=2": "more than the 4 offspring",
		"parents=5 offspring=2 keep-parents=2":           "2 kept parents",
		"keep-parents=31":                                "more than the 30 parents",
		"survival=replace":                               "cannot replace",
		"selection=tournament tournament-winners=3":      "more than the 2 in a tournament",
	} {
		b := harness.New(t, Comma, 2, settings)
		if _, err := Comma.Preset("", "", settings).Build(b.Request); !contains(err, want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}

func newStrategy(b *harness.Harness) *strategy {
	s := &strategy{Builder: b.Builder, mu: b.Count("parents", 0), lambda: b.Count("offspring", 0)}
	s.parents, s.children = b.Population(0, s.stepSizes(), s.mu), b.Population(0, s.stepSizes(), s.lambda)
	return s
}

func contains(err error, text string) bool { return err != nil && strings.Contains(err.Error(), text) }
