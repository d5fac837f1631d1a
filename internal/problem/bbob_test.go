package problem

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/testkit"
)

// The files print ten digits of each coordinate, so the points are drawn again as their author drew them.
func TestBBOBMatchesIOHexperimenter(t *testing.T) {
	rows, worst := 0, 0.0
	for _, dim := range []int{5, 20} {
		text, err := os.ReadFile(testkit.Reference(t, fmt.Sprintf("bbob/bbobfitness%d.in", dim)))
		if err != nil {
			t.Fatal(err)
		}
		var p *bytecode.Program
		state := int64(1)
		for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
			var row []float64 // function, instance, point, value
			for _, field := range strings.Fields(strings.ReplaceAll(line, ",", " ")) {
				v, err := strconv.ParseFloat(field, 64)
				if row = append(row, v); err != nil {
					t.Fatal(err)
				}
			}
			x := make([]float64, dim)
			if i%6 == 0 {
				_, p = compile(t, fmt.Sprint("bbob-", row[0]), dim, row[1])
			} else {
				for j := range x {
					state = 16807 * state % math.MaxInt32
					x[j] = 10*float64(state)/math.MaxInt32 - 5
				}
			}
			got, want := p.Eval(x, 0, nil), row[dim+2]
			miss := math.Abs(got-want) / max(1, math.Abs(want))
			if rows, worst = rows+1, max(worst, miss); !(miss <= 1e-9) {
				t.Errorf("dimension %d, row %d: bbob-%v instance %v is %v, want %v", dim, i+1, row[0], row[1], got, want)
			}
		}
	}
	if t.Logf("the largest error is %.2g", worst); rows != 1440 {
		t.Errorf("compared %d rows, want 1440", rows)
	}
}

func TestBBOBKnownAnswers(t *testing.T) {
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }
	if got := uniform(3, 10001); !slices.EqualFunc(got, []float64{0.53163354, 0.35540521, 0.40956787}, near) {
		t.Errorf("the generator gives %v", got)
	}
	f, p := compile(t, "bbob-1", 2)
	if expectValue(t, p, []float64{0.2528, -1.1568}, 79.48); f.Optimum(2) != 79.48 {
		t.Errorf("the optimum is %v", f.Optimum(2))
	}
}

// entries returns one of a function's tables.
func entries(f *Function, name string, dim int, values ...float64) []float64 {
	for _, t := range f.tablesFor(values) {
		if t.Name == name {
			return t.build(&site{dim: dim, values: values})
		}
	}
	return nil
}

// bestPoint follows the suite's definitions.
func bestPoint(f *Function, dim int, instance float64) []float64 {
	table := func(name string) []float64 { return entries(f, name, dim, instance) }
	scaled := func(by float64, v []float64) []float64 {
		return tabulate(dim, func(i int) float64 { return by * math.Copysign(1, v[i]) })
	}
	unturned := func(z []float64) []float64 {
		x, b := make([]float64, dim), table("P")
		for i := range dim {
			addScaled(x, z[i], b[i*dim:])
		}
		return x
	}
	switch f.Name {
	case "bbob-5":
		return scaled(5, table("xopt"))
	case "bbob-9", "bbob-19":
		return unturned(repeated([]float64{0.5 / max(1, math.Sqrt(float64(dim))/8)}, dim))
	case "bbob-20":
		return scaled(4.2096874637/2, table("side"))
	case "bbob-21", "bbob-22":
		slope, steep := table("slope"), table("steep")
		return unturned(tabulate(dim, func(j int) float64 { return slope[j] / steep[j] / 2 }))
	case "bbob-24":
		return scaled(1.25, table("side"))
	}
	return table("xopt")
}

// In 81 dimensions Rosenbrock's scale is above 1, which no reference row shows.
func TestBBOBHasItsOptimumInsideTheBox(t *testing.T) {
	for _, f := range bbob() {
		for dim, instance := range map[int]float64{2: 1, 3: maxInstance, 81: 7} {
			_, p := compile(t, f.Name, dim, instance)
			x, best := bestPoint(f, dim, instance), f.Optimum(dim, instance)
			if got := p.Eval(x, 0, nil); !(math.Abs(got-best) < 1e-11) || slices.Max(x) > 5 || slices.Min(x) < -5 {
				t.Errorf("%s in dimension %d is %v at %v, want %v", f.Name, dim, got, x, best)
			}
			if x[0] *= 0.9; !(p.Eval(x, 0, nil) > best) {
				t.Errorf("%s in dimension %d is no worse beside its optimum", f.Name, dim)
			}
		}
	}
}

// No reference row lies outside the box. With the penalty's definition changed to 0, the difference is the penalty.
func TestBBOBPenalties(t *testing.T) {
	weights := map[int]float64{4: 100, 7: 1, 16: 10.0 / 3, 17: 10, 18: 10, 21: 1, 22: 1, 23: 1, 24: 1e4}
	x := []float64{6, 1, -7}
	for i, f := range bbob() {
		_, with := compile(t, f.Name, 3)
		f.Formula = strings.Replace(f.Formula, "pen = ", "pen = 0*", 1)
		without, err := f.Compile(3)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := with.Eval(x, 0, nil)-without.Eval(x, 0, nil), weights[i+1]*(1+4); !(math.Abs(got-want) < 1e-8) {
			t.Errorf("%s has the penalty %v, want %v", f.Name, got, want)
		}
	}
	slope, p := compile(t, "bbob-5", 2)
	beyond := bestPoint(slope, 2, 1)
	expectValue(t, p, []float64{2 * beyond[0], 3 * beyond[1]}, slope.Optimum(2))
}

func TestRotationsAreAppliedOnce(t *testing.T) {
	const dim = 200
	for _, f := range bbob() {
		if f.Name == "bbob-15" || f.Name == "bbob-17" || f.Name == "bbob-21" {
			if _, p := compile(t, f.Name, dim); p.Passes() > 5*dim*dim/2 {
				t.Errorf("%s takes %d passes", f.Name, p.Passes())
			}
		}
	}
}
