package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// rowsOf returns each row of CSV by its columns' names.
func rowsOf(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, cells := range table[1:] {
		row := map[string]string{}
		for i, name := range table[0] {
			row[name] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func studyToTune(t *testing.T, text string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("study.toml", []byte("backend = 'cpu'\n"+strings.ReplaceAll(text, "; ", "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
}

func runsIn(t *testing.T, pattern string) (all []map[string]string) {
	t.Helper()
	folders, _ := filepath.Glob(pattern)
	for _, folder := range folders {
		all = append(all, rowsOf(t, printed(t, "export "+folder))...)
	}
	return all
}

const tunedDE = `algorithm = 'de'; function = ['bbob-2', 'bbob-3']; dim = 4; instance = '1:3'; evaluations = '300n'
	population = 'log:4..100'; differential-weight = {from = 0.1, to = 1.2}; crossover-rate = '0:1:0.1'; base = ['rand', 'best']`

func TestTuningBeatsTheDefaultsOnFreshRunsWithinItsBudget(t *testing.T) {
	studyToTune(t, tunedDE)
	rows := rowsOf(t, printed(t, "tune study.toml --out tuned --budget 1500 --format csv"))
	// With so few evaluations, the default population of 50 has only 24 generations.
	if population, _ := strconv.Atoi(rows[0]["population"]); rows[0]["verdict"] != "better" || population >= 50 || rows[len(rows)-1]["label"] != "default" {
		t.Errorf("%v", rows)
	}
	raced, fresh := runsIn(t, "tuned/races/*"), runsIn(t, "tuned/validation")
	if total := len(raced) + len(fresh); total > 1500 || total < 1400 {
		t.Errorf("%d runs", total)
	}
	for _, run := range fresh {
		if instance, _ := strconv.Atoi(run["instance"]); instance <= 3 || run["seed"] == raced[0]["seed"] {
			t.Fatalf("this is not fresh: %v", run)
		}
	}
	again := rowsOf(t, printed(t, "sweep tuned/elite.toml --out again --format csv"))
	if len(again) != (len(rows)-1)*2*3*10 || again[0]["label"] != "elite 1" || again[0]["differential-weight"] != rows[0]["differential-weight"] {
		t.Errorf("%d runs, the first being %v", len(again), again[0])
	}
	if text := printed(t, "report tuned"); !strings.Contains(text, "elite 1") {
		t.Error(text)
	}
}

func TestTuningResumesAndRepeats(t *testing.T) {
	studyToTune(t, tunedDE)
	const line = "tune study.toml --budget 500 --out "
	want := printed(t, line+"a --threads 1")
	if said := remarks(t, line+"b --time-limit 1ms"); !strings.Contains(said, "repeat the command") {
		t.Error(said)
	}
	if got := printed(t, line+"b --threads 3"); got != want {
		t.Errorf("after an interruption:\n%s\nwant\n%s", got, want)
	}
	if said := remarks(t, line+"b"); strings.Contains(said, "racing on") || printed(t, line+"b") != want {
		t.Errorf("a finished tuning computed again: %s", said)
	}
	failure(t, line+"b --dim 5", exitBadInput, "other algorithms, ranges or problems")
	failure(t, "tune study.toml --budget 600 --out b", exitBadInput, "with --budget 500")
}

func TestTuningTakesWhatUsersBring(t *testing.T) {
	own, err := filepath.Abs("../../examples/algorithms/de.toml")
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"formulas in blocks, by rank": `algorithm = ['de', 'pso']; evaluations = 300; dim = 2; lower = -1; upper = 2; inertia = '0..1'
			[[block]]; label = 'bowl'; formula = 'max(x1, 0)^2 + x2^2'; [[block]]; label = 'tent'; formula = 'abs(x1) + abs(x2)'`,
		"algorithms in blocks": `function = 'sphere'; dim = 2; shift = [1, 2]; evaluations = 300
			[[block]]; algorithm = 'cma'; sigma = 'log:0.1..50'; [[block]]; algorithm = 'de'; population = [5, 10]`,
		"refused combinations and idle parameters": `algorithm = 'comma'; function = 'ackley'; dim = 2; evaluations = 300; target-error = 0.1
			parents = '1..30'; offspring = '1..30'; mutation = ['gaussian', 'cauchy']; cauchy-scale = '0.5..2'`,
		"a choice of algorithms alone":        "algorithm = ['de', 'cma', 'pso']; function = 'sphere'; dim = 2; evaluations = 300",
		"a winner that has no ranges":         "algorithm = ['de', 'cma']; function = 'sphere'; dim = 2; evaluations = 300; crossover-rate = '0..1'",
		"a small grid with the default in it": "algorithm = 'de'; function = 'sphere'; dim = 2; generations = 9; crossover-rate = [0.1, 0.9]",
		"a problem and an algorithm of one's own": "algorithm = '" + own + `'; evaluations = 300; population = '4..20'
			[problem]; maximize = 'a + b'; constraints = ['a^2 + b^2 <= 1']; [problem.variables]; a = {lower = -2, upper = 2}; b = {lower = -2, upper = 2}`,
	} {
		t.Run(name, func(t *testing.T) {
			studyToTune(t, text)
			best := rowsOf(t, printed(t, "tune study.toml --out tuned --budget 300 --format csv"))[0]
			if run := rowsOf(t, printed(t, "sweep tuned/elite.toml --out again --format csv --runs 1"))[0]; run["label"] != "elite 1" || run["algorithm"] != best["algorithm"] {
				t.Errorf("the best is %v, and the study begins with %v", best, run)
			}
		})
	}
}

func TestFlagsMayTakeThePlaceOfTheStudyToTune(t *testing.T) {
	levy, err := filepath.Abs("../../examples/algorithms/levy.toml")
	if err != nil {
		t.Fatal(err)
	}
	studyToTune(t, "algorithm = 'de'; function = 'sphere'; dim = 2; generations = 5; crossover-rate = '0..1'")
	const flags = "--algorithm de --function sphere --dim 2 --generations 5 --crossover-rate 0..1 --backend cpu"
	if got, want := printed(t, "tune --budget 100 --out a "+flags), printed(t, "tune study.toml --budget 100 --out b"); got != want {
		t.Errorf("from flags:\n%s\nfrom the file:\n%s", got, want)
	}
	failure(t, "tune", exitBadInput, "give a study file")
	failure(t, "tune --function sphere --alpha 1..1.9 --out c --algorithm "+levy, exitBadInput, "--budget: give the number")
}

func TestATuningsFolderIsNotTakenForResults(t *testing.T) {
	studyToTune(t, "algorithm = 'de'; function = 'sphere'; dim = 2; generations = 5; crossover-rate = '0..1'")
	const line = "tune study.toml --budget 100 --out tuned"
	want := printed(t, line)
	failure(t, "sweep tuned/elite.toml --out tuned", exitBadInput, "tuned holds a tuning; choose another folder")
	failure(t, "merge tuned tuned/validation", exitBadInput, "tuned holds a tuning")
	failure(t, "export tuned", exitBadInput, "give "+filepath.Join("tuned", "validation"))
	if err := os.RemoveAll("tuned/validation"); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"status", "report"} {
		failure(t, command+" tuned", exitBadInput, "a tuning that is not finished")
	}
	if got := printed(t, line); got != want {
		t.Errorf("afterwards:\n%s\nwant\n%s", got, want)
	}
}

func TestBadTunings(t *testing.T) {
	studyToTune(t, "algorithm = 'de'; function = 'sphere'; dim = 2; generations = 5")
	printed(t, "sweep study.toml --out swept")
	const line = "tune study.toml --out tuned --budget 500 --crossover-rate 0..1 "
	for flags, want := range map[string]string{
		"tune study.toml --out tuned --budget 500":                      "nothing to tune",
		"tune study.toml --out tuned":                                   "--budget: give the number",
		"tune study.toml --out tuned --budget 9 --crossover-rate 0..1":  "--budget: 9 is outside the range",
		"tune study.toml --out swept --budget 99 --crossover-rate 0..1": "holds the results of a sweep",
		line + "--population 5..50":                                     "the largest population would win",
		line + "--validation 1":                                         "--validation: 1 runs are too few",
		line + "--measure best":                                         "not one of error|rank",
		line + "--formula x1 --start 0 --measure error":                 "needs a known optimum",
		line + "--inertia 0..1":                                         "not a parameter of de",
	} {
		failure(t, flags, exitBadInput, want)
	}
}
