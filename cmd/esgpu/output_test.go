package main

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"
)

// A box of one point makes every figure known.
const pinned = "run --lower -2,3 --upper -2,3 --generations 2 "

func TestCSV(t *testing.T) {
	got := printed(t, pinned+"--formula min(x1,x2) --algorithm ces,esss --population 1:2 --runs 1 --format csv")
	want := `algorithm,function,dim,seed,population,run,best,final,generations,evaluations,stop,x
ces,"min(x1,x2)",2,1,,0,-2,-2,2,430,generations,-2 3
esss,"min(x1,x2)",2,1,1,0,-2,-2,2,3,generations,-2 3
esss,"min(x1,x2)",2,1,2,0,-2,-2,2,6,generations,-2 3
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestJSONWritesNaNAsNull(t *testing.T) {
	var got []map[string]any
	text := printed(t, pinned+"--algorithm fes --formula sqrt(x1)+x2 --sigma 0.5,1 --boundary clip,reflect --runs 2 --format json")
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatal(err)
	}
	want := map[string]any{
		"algorithm": "fes", "function": "sqrt(x1)+x2", "dim": 2.0, "seed": 1.0, "boundary": "clip", "sigma": 0.5,
		"run": 1.0, "best": nil, "final": nil, "generations": 2.0, "evaluations": 430.0,
		"stop": "no-finite-value", "x": []any{-2.0, 3.0},
	}
	if len(got) != 8 || !reflect.DeepEqual(got[1], want) {
		t.Errorf("got %s", text)
	}
}

func TestFirstRunGivesThatRowOfTheBatch(t *testing.T) {
	const line = "run --function quartic-noise --dim 3 --generations 5 --format csv "
	batch := strings.Split(printed(t, line+"--runs 50"), "\n")
	if got, want := printed(t, line+"--first-run 37 --runs 1"), batch[0]+"\n"+batch[38]+"\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestOutputHolds(t *testing.T) {
	for _, c := range [][2]string{
		{pinned + "--algorithm fes --function sphere --dim 2", "within 0.05 of the known optimum"},
		{pinned + "--algorithm fes --function sphere --dim 2", "fes sphere 2 13 0 13 13 0% 430 "},
		{pinned + "--algorithm fes --function sphere --dim 2", "Best point (run 0): -2,3"},
		{pinned + "--algorithm fes --function sphere --dim 2 --maximize", "Success needs a --target"},
		{pinned + "--algorithm fes --formula -x2^2 --target -9", "reached the target -9."},
		{pinned + "--algorithm fes --formula -x2^2 --target -9,-10 --seed 4,5", "fes -x2^2 2 5 -9 -9 0 -9 -9 100% 30 "},
		{pinned + "--algorithm fes --formula sqrt(x1)+x2", "leaves out 10 runs with no finite value"},
		{"list algorithms", "--offspring 200"},
		{"list functions", "min -9.660151716 at dim 10"},
		{"list functions", "--a2 5 narrowness of the second peak (from 0 to 1000)"},
		{"list functions", "branin f17 2 only [-5, 10]×[0, 15]"},
		{"--version", "numerics version"},
		{"--help", "esgpu run --"},
		{"run --help", "esgpu run --"},
		{"eval --help", "esgpu eval --"},
		{"list --help", "esgpu list functions"},
	} {
		if got := printed(t, c[0]); !strings.Contains(strings.Join(strings.Fields(got), " "), c[1]) {
			t.Errorf("%s: no %q in\n%s", c[0], c[1], got)
		}
	}
}

func TestEval(t *testing.T) {
	for line, want := range map[string]string{
		"--function rosenbrock --at 1,1":             "0",
		"--function sphere --at -2":                  "120",
		"--function sphere --at -2 --dim 1":          "4",
		"--formula -x1^2 --at 3":                     "-9",
		"--formula -x1 --at 0":                       "0",
		"--formula sum(i,(x[i]-i)^2) --dim 3 --at 0": "14",
	} {
		if got := printed(t, "eval "+line); got != want+"\n" {
			t.Errorf("%s: got %q, want %s", line, got, want)
		}
	}
}

func TestCSVKeepsASignedFormulaAsText(t *testing.T) {
	got := printed(t, "run --algorithm fes --formula -x1^2 --lower -1 --upper 1 --runs 1 --generations 1 --format csv")
	if !strings.Contains(got, "\nfes,(-x1^2),") {
		t.Errorf("the formula is not bracketed:\n%s", got)
	}
}

func TestFootnotes(t *testing.T) {
	const own = "run --formula (x1-1)^2+abs(x2) --lower -5 --upper 5 --runs 2 --algorithm random,cma "
	const point, unequal = "Best point (row 2, run ", "unequal budgets"
	for line, want := range map[string][2]bool{
		own + "--evaluations 1000":                      {true, false},
		own + "--evaluations 1000 --out " + t.TempDir(): {true, false},
		own + "--evaluations 1000 --dim 2,3":            {false, false},
		own + "--generations 100":                       {true, true},
		"run --function branin --algorithm ces,fes":     {false, false},
		"run --function branin --algorithm ces,de":      {false, true},
	} {
		text := printed(t, line)
		if got := [2]bool{strings.Contains(text, point), strings.Contains(text, unequal)}; got != want {
			t.Errorf("%s:\n%s", line, text)
		}
	}
}

func TestRecordsReplaceOnlyRecords(t *testing.T) {
	t.Chdir(t.TempDir())
	const line, data = "run --function branin --generations 2 --records r.csv", "time,volts\n1,2\n"
	printed(t, line)
	printed(t, line)
	if err := os.WriteFile("r.csv", []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	code := execute(t.Context(), arguments(line), &out, &out)
	if kept, err := os.ReadFile("r.csv"); code != exitBadInput || string(kept) != data {
		t.Errorf("exit %d, %s; the file holds %q, %v", code, &out, kept, err)
	}
}
