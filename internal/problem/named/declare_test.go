package named

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/formula"
)

const rich = `minimize = """sum(i, w[i]*x[i]) + g[2, 1]*size(g, 2) + density[m] + 100*(m == "brass") + price[d]*d + far[k, 4 - k] + x[k]"""
constraints = ["0 <= free <= 2", "all(i, 1, N - 1, x[i] <= x[i+1])", "all(i, all(j, 1, 2, g[i, j] >= 1))"]
optimum = "-N"
[constants]
N = 3
w = [1, 10, 100]
density = { brass = 8.5, steel = 7.8, "cast iron" = 7.2 }
price = [5, 6, 7]
far = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
[variables]
x = { size = "N", lower = 0, upper = "w" }
g = { size = [2, 2], lower = [0, -1], upper = "2*pi", step = 0.5 }
m = { values = ["steel", "brass", "cast iron"], start = "brass" }
d = { values = [4.7, 1, 2.2] }
k = { lower = 1, upper = "N", integer = true }
free = {}
positive = { log = true }
`

func TestVectorsChoicesAndTablesWorkedByHand(t *testing.T) {
	p := mustParse(t, rich)
	again, err := ParseDefinition(p.Definition())
	if err != nil || again.Definition() != p.Definition() || again.Optimum != -3 {
		t.Fatal(p.Definition(), err)
	}
	x := []float64{1, 2, 3, 1.1, 1.4, 2.6, 99, 2.2, 2.9, 1.2, 1.5, 0}
	const want = 321 + 2.5*2 + 8.5 + 100 + 5*4.7 + 3 + 1
	found := again.Search().Eval(x, 0, nil)
	if p.Decode(x); !slices.Equal(x, []float64{1, 2, 3, 1, 1.5, 2.5, 6, 2, 4.7, 1, 1.5, 1}) || math.Abs(found-want) > 1e-12 || p.Formula().Eval(x, 0, nil) != found {
		t.Errorf("%v at %v, where it should be %v", found, x, want)
	}
	if v := p.Variables; v[5].Name != "g[2,1]" || v[6].Lower != -1 || v[2].Upper != 100 || v[7].Show(3) != "cast iron" || v[7].Start != 2 || !v[10].Endless() || !v[11].Endless() {
		t.Errorf("%+v", v)
	}
	x[0], x[1], x[3], x[4], x[10] = 7, 5, 0, 0.5, -4
	if got := p.Breaches(x); len(got) != 3 || got[0].By != 4 || got[1].By != 2+2 || got[2].By != 1+0.5 {
		t.Errorf("%v", got)
	}
	if _, least, _ := p.Terms(); len(least) != 2+2+4 {
		t.Errorf("%d comparisons", len(least))
	}
}

func TestMistakesInDeclarations(t *testing.T) {
	for change, want := range map[[2]string]string{
		{"x[k]", "x[k + 1]"}:                              "the index can reach 4, but x ends at 3",
		{"x[k]", "x[k - 1]"}:                              "the index can reach 0",
		{"x[k]", "x[free]"}:                               "must be a choice, or be made of integer variables",
		{"x[k]", "x[4]"}:                                  "the index reaches 4",
		{"[5, 6, 7]", "[5, 6]"}:                           "its position among its 3 values, but price has 2",
		{`== "brass"`, `== "bras"`}:                       `did you mean "brass"`,
		{`m == "brass"`, `k == "brass"`}:                  "only a choice among names",
		{`start = "brass"`, `start = "tin"`}:              `"tin" is not one of steel, brass, cast iron`,
		{"brass = 8.5, ", ""}:                             "a value for each name of a choice",
		{"[4.7, 1, 2.2]", "[4.7, 1, 1]"}:                  "none twice",
		{"{ values = [4.7, 1, 2.2] }", "[1, 2, 3]"}:       "for a choice, write d = { values",
		{`size = "N"`, "size = 1e9"}:                      "size takes a whole number from 1 to 10000",
		{"size = [2, 2]", "size = [9000, 9000]"}:          "more than 10000 variables",
		{`upper = "w"`, "upper = [1, 2]"}:                 "2 numbers for 3 entries",
		{`upper = "w"`, "upper = []"}:                     "0 numbers for 3 entries",
		{`"2*pi"`, `"2*free"`}:                            `unknown name "free"`,
		{"1, N - 1, x[i] <= x[i+1]", "1, 1e9, x[1] <= i"}: "more than 2000 comparisons",
		{"0 <= free <= 2", "0 <= free >= 2"}:              "cannot be chained",
		{"w[i]*x[i]", "w[i]*g[i, 1]"}:                     "give the range",
	} {
		if _, err := parse("p.toml", []byte(strings.Replace(rich, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "p.toml:") {
			t.Errorf("%s: %v", change[1], err)
		}
	}
}

func TestTablesFromFilesAreStoredWithTheProblem(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"pipes.csv": "\ufeffPipes\r\nname;Diameter (mm);price\r\nsmall;10,5;3\r\nlarge;20;8\r\n", "grid.txt": "1 2\n3 4\n", "holed.csv": "a,b\n1,2\n3,\n",
		"p.toml": `minimize = "price[d]*d + grid[2, 1] + both[1, 2]"
[constants]
price = { file = "pipes.csv", column = "price" }
sizes = { file = "pipes.csv", column = "diameter" }
both = { file = "pipes.csv", columns = [3, 2] }
grid = { file = "grid.txt" }
[variables]
d = { values = "sizes" }`,
		"holed.toml": "minimize = 'a'\nconstants.c = { file = 'holed.csv' }\nvariables.a = [0, 1]",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	p, err := Load(filepath.Join(dir, "p.toml"))
	if err == nil {
		p, err = ParseDefinition(p.Definition())
	}
	if err != nil || p.Formula().Eval([]float64{20}, 0, nil) != 8*20+3+10.5 {
		t.Fatal(err)
	}
	if _, err := Load(filepath.Join(dir, "holed.toml")); err == nil || !strings.Contains(err.Error(), "holed.csv:3: a value is missing") {
		t.Error(err)
	}
	if _, err := ParseDefinition(`{minimize = "a", constants = {c = {file = "` + filepath.ToSlash(dir) + `/grid.txt"}}, variables = {a = [0, 1]}}`); err == nil {
		t.Error("a stored problem read a file")
	}
}

func TestAMatrixOfVariablesCostsNoMoreThanAFormula(t *testing.T) {
	const pair = "pair(r2) = 4*(1/r2^6 - 1/r2^3); "
	p := mustParse(t, "minimize = '"+pair+"sum(i, 1, 12, sum(j, i + 1, 13, pair(sum(k, (x[i, k] - x[j, k])^2))))'\nvariables.x = { size = [13, 3], lower = -2, upper = 2 }")
	plain, err := formula.Parse(pair + "sum(i, 0, 11, sum(j, i + 1, 12, pair(sum(k, 1, 3, (x[3*i + k] - x[3*j + k])^2))))")
	if err != nil {
		t.Fatal(err)
	}
	want, err := plain.Compile(39)
	if err != nil {
		t.Fatal(err)
	}
	x := make([]float64, 39)
	for i := range x {
		x[i] = math.Sin(float64(i * i))
	}
	if got := p.Search(); got.Passes() > want.Passes() || got.Eval(x, 0, nil) != want.Eval(x, 0, nil) {
		t.Errorf("%d passes give %v, where the formula's %d give %v", got.Passes(), got.Eval(x, 0, nil), want.Passes(), want.Eval(x, 0, nil))
	}
}
