package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnIntegerIndexesATable(t *testing.T) {
	mustSay(t, printed(t, "run --evaluations 3000 --problem ../../testdata/cases/cat4.toml"), "value 1, feasible", "m  = 2")
}

func TestChoicesAreShownByName(t *testing.T) {
	const line = "--problem ../../examples/bracket.toml "
	mustSay(t, printed(t, "run --runs 4 --evaluations 20000 "+line), "material", "= aluminium")
	mustSay(t, printed(t, "run --runs 1 --evaluations 20000 --format json "+line), `"material":"aluminium"`, `"height[4]":`)
	// 7850 kg/m³ × 4 × 0.25 m × 0.02 m × 0.05 m
	mustSay(t, printed(t, "eval --at steel,0.02,0.05,0.05,0.05,0.05 "+line), "7.85", "feasible")
}

func TestEveryAlgorithmTakesVariablesWithoutBounds(t *testing.T) {
	path := saveAs(t, t.TempDir(), "p.toml", "minimize = '(a + 3)^2 + (b - 7)^2 + c + (k - 9)^2 + log(s/5)^2'\n"+
		"[variables]\na = {}\nb = {lower = 1}\nc = {lower = 0}\nk = {upper = 20, integer = true}\ns = {log = true}")
	for _, r := range namedRuns(t, "run --algorithm cma,portfolio,de,lshade,pso,plus --runs 2 --evaluations 30000 --problem "+path) {
		if r.Best == nil || *r.Best > 0.01 || *r.Best < 0 {
			t.Errorf("%+v", r)
		}
	}
}

func TestAFormulaWithItsOptimumIsABenchmark(t *testing.T) {
	const own = "--formula sum(i,i*(x[i]-1)^2)+2*n --lower -5 --upper 5 --dim 3 --name bowl "
	mustSay(t, printed(t, "run --optimum 2*n --target-error 1e-9 "+own), "came within 1e-09 of the known optimum", "bowl", "100%")
	mustSay(t, printed(t, "run --optimum 7 --evaluations 2000 "+own), "better than the stated optimum, 7")
	dir := t.TempDir()
	moved := "run --optimum-at 1 --shift 0:2 --rotate 0,1 --target-error 1e-12 --runs 1 --format json --out " + dir + " " + own
	var runs []struct {
		Shift float64
		Stop  string
		X     []float64
	}
	if err := json.Unmarshal([]byte(printed(t, moved)), &runs); err != nil || len(runs) != 6 {
		t.Fatal(runs, err)
	}
	for _, r := range runs {
		if r.Stop != "target" || (math.Abs(r.X[0]-1) < 1e-4) != (r.Shift == 0) {
			t.Errorf("%+v", r)
		}
	}
	mustSay(t, printed(t, "report "+dir), "bowl (")
	printed(t, "replay "+dir+" --configuration 5 --run 0 --out "+filepath.Join(t.TempDir(), "replay"))
}

func TestALabelNamesAFormulaInAReport(t *testing.T) {
	dir := t.TempDir()
	study := saveAs(t, dir, "s.toml", "algorithm = ['cma', 'de']\nlower = -1\nupper = 1\nevaluations = 300\n"+
		"[[block]]\nlabel = 'cup'\nformula = 'x1^2+x2^2'\n[[block]]\nlabel = 'cone'\nformula = 'abs(x1)+abs(x2)'")
	printed(t, "sweep "+study+" --out "+dir+"/out")
	if text := printed(t, "report "+dir+"/out"); !strings.Contains(text, "cone") || strings.Contains(text, "abs(x1)") {
		t.Error(text)
	}
}

func TestATimeLimitEndsWithTheBestSoFarAndCanBeResumed(t *testing.T) {
	mustSay(t, printed(t, "run --algorithm fes --function sphere --generations 4e9 --runs 1 --time-limit 50ms --format csv"), ",time-limit,")
	mustSay(t, printed(t, "run --algorithm portfolio --formula x1^2 --start 1 --evaluations 1e15 --runs 1e8 --time-limit 50ms"), "Best point")
	const line = "run --algorithm jso,cma --function rastrigin --dim 5 --runs 3 --evaluations 30000 --format csv"
	want, dir := printed(t, line), t.TempDir()
	for tries := 0; ; tries++ {
		// The limit grows, in case the machine is too slow for any progress.
		if got := printed(t, line+" --out "+dir+" --time-limit "+strings.Repeat("1", 1+tries/3)+"ms"); got == want {
			break
		} else if !strings.Contains(got, "time-limit") && strings.Count(got, "\n") == strings.Count(want, "\n") {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	}
}
