package main

import (
	"encoding/csv"
	"fmt"
	"image/gif"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/report/replay"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/testkit"
)

// storeForReplay runs a study into the folder r of a fresh working directory.
func storeForReplay(t *testing.T, flags string) *results.Folder {
	t.Helper()
	t.Chdir(t.TempDir())
	printed(t, "run --out r "+flags)
	folder, err := results.Open("r")
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func replayIsRefused(t *testing.T, line, want string) {
	t.Helper()
	var stdout, stderr strings.Builder
	code := execute(t.Context(), arguments("replay "+line), &stdout, &stderr)
	if code != exitBadInput || !strings.Contains(stderr.String(), want) || stdout.Len() > 0 {
		t.Errorf("%s: exit %d and %q, want %q", line, code, &stderr, want)
	}
}

func replayText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestReplayWritesWhatRunRecords(t *testing.T) {
	const flags = "--algorithm esss-dof --function two-peaks --start 2.3,0 --sigma 0.05,0.1 --generations 60 --first-run 4 --runs 1"
	storeForReplay(t, flags)
	printed(t, "run --records records.csv --populations populations.csv "+flags)
	printed(t, "replay r --sigma 5e-2 --frames 3 --out o")
	if got, all := replayText(t, "o/records.csv"), replayText(t, "records.csv"); strings.Count(got, "\n") != 62 || !strings.HasPrefix(all, got) {
		t.Errorf("the table differs from that of --records:\n%s", got)
	}
	if film, err := gif.DecodeAll(strings.NewReader(replayText(t, "o/path.gif"))); err != nil || len(film.Image) != 3 {
		t.Error("no GIF of 3 frames:", err)
	}
	checkWithNumPy(t, `
import csv, numpy as np
x, v, pits = (np.load(f"o/{name}.npy") for name in ("populations", "values", "pits"))
rows = [r for r in csv.DictReader(open("populations.csv")) if r["sigma"] == "0.05"]
assert x.shape == (61, 20, 2) and v.shape == (61, 20) and pits.shape[1] == 8
assert x.reshape(-1, 2).tolist() == [[float(c) for c in r["x"].split()] for r in rows]
assert np.allclose(v, np.exp(-(x**2).sum(2)) + 0.5*np.exp(-((x - [2.3, 0])**2).sum(2)), rtol=1e-13)
assert np.allclose(pits[:, 2:4], x[pits[:, 0].astype(int)].mean(1))
`)
}

func checkWithNumPy(t *testing.T, script string) {
	t.Helper()
	python := testkit.Tool(t, "/usr/bin/python3")
	if exec.Command(python, "-c", "import numpy").Run() != nil {
		testkit.Skip(t, "needs NumPy")
	}
	if out, err := exec.Command(python, "-c", script).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func TestAnAnimationKeepsItsSizeWhenItsTitleWraps(t *testing.T) {
	storeForReplay(t, "--algorithm annealing --function bbob-1,bbob-15 --dim 2 --target-error 1e-30,1 --evaluations 250,600 --runs 1")
	printed(t, "replay r --configuration 0 --frames 3 --out o")
	film, err := gif.DecodeAll(strings.NewReader(replayText(t, "o/path.gif")))
	if err != nil || film.Image[0].Rect != film.Image[2].Rect {
		t.Error("the frames differ in size:", err)
	}
}

func TestReplayPadsPopulationsThatRestartsEnlarge(t *testing.T) {
	storeForReplay(t, "--algorithm cma --restarts 2 --function rastrigin --dim 2 --runs 1 --evaluations 5000")
	printed(t, "replay r --frames 2 --figures svg --out o")
	checkWithNumPy(t, `
import numpy as np
x, v = np.load("o/populations.npy"), np.load("o/values.npy")
sizes = np.isfinite(v).sum(1)
assert sizes[-1] == v.shape[1] > sizes[0] and (np.diff(sizes) >= 0).all(), sizes
assert np.allclose(v, (x**2 - 10*np.cos(2*np.pi*x) + 10).sum(2), equal_nan=True)
`)
}

func TestReplayOfEveryAlgorithm(t *testing.T) {
	var names []string
	for _, a := range algorithm.All() {
		names = append(names, a.Name)
	}
	folder := storeForReplay(t, "--function quartic-noise --dim 2 --runs 1 --generations 15 --algorithm "+strings.Join(names, ","))
	for i, name := range names {
		stored, err := replay.Pick(folder, []int{i}, "0", "")
		if err != nil {
			t.Fatal(err)
		}
		if _, err := replay.Recompute(t.Context(), folder, stored, study.Settings{}, nil); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestReplayFailsOnOtherBits(t *testing.T) {
	folder := storeForReplay(t, "--function sphere --dim 3 --runs 1 --generations 5")
	const ulp = 1 + 0x1p-52
	for what, change := range map[string]func(*study.Result){
		"best": func(r *study.Result) { r.Best *= ulp }, "final": func(r *study.Result) { r.Final *= ulp },
		"x": func(r *study.Result) { r.X[2] *= ulp }, "stop": func(r *study.Result) { r.Stop++ },
		"generations": func(r *study.Result) { r.Generations-- }, "evaluations": func(r *study.Result) { r.Evaluations++ },
	} {
		stored, err := replay.Pick(folder, []int{0}, "0", "")
		if err != nil {
			t.Fatal(err)
		}
		change(stored)
		if _, err := replay.Recompute(t.Context(), folder, stored, study.Settings{}, nil); err == nil || !strings.Contains(err.Error(), what+" was stored as") {
			t.Errorf("%s: %v", what, err)
		}
	}
	manifest := regexp.MustCompile(`"numerics": \d+`).ReplaceAllString(replayText(t, "r/manifest.json"), `"numerics": 9999`)
	if err := os.WriteFile("r/manifest.json", []byte(manifest), 0o666); err != nil {
		t.Fatal(err)
	}
	replayIsRefused(t, "r", "numerics version 9999")
}

func TestReplayRanksRuns(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		folder := storeForReplay(t, fmt.Sprint("--algorithm esss --function sphere --dim 3 --runs 6 --first-run 3 --generations 9 --maximize=", sign < 0))
		rows, _ := csv.NewReader(strings.NewReader(printed(t, "export r"))).ReadAll()
		header, rows := rows[0], rows[1:]
		cell := func(row []string, column string) float64 {
			x, _ := strconv.ParseFloat(row[slices.Index(header, column)], 64)
			return x
		}
		for _, measure := range []string{"best", "final"} {
			for rank, better := range map[string]int{"best": 0, "median": 2, "worst": 5} {
				r, err := replay.Pick(folder, []int{0}, rank, measure)
				if err != nil {
					t.Fatal(err)
				}
				own := cell(rows[r.Run-3], measure)
				if got := len(slices.DeleteFunc(slices.Clone(rows), func(row []string) bool { return sign*cell(row, measure) >= sign*own })); got != better {
					t.Errorf("sign %v: %d runs beat the %s by %s", sign, got, rank, measure)
				}
			}
		}
	}
}

func TestReplayChoosesAConfiguration(t *testing.T) {
	folder := storeForReplay(t, "--label mine --algorithm ces,fes --function sphere,ackley --dim 3 --start 1 --sigma 0.1,1 --runs 2 --generations 1")
	settings := map[string]string{"algorithm": "fes", "function": "F10", "sigma": "1e-1", "start": "1,1.0,1", "generations": "1", "maximize": "false"}
	if got, err := replay.Choose(folder.Study, "mine", settings, false); !slices.Equal(got, []int{6}) || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	const selector = "fes,f10,sigma=1e-1,generations=1"
	mustSay(t, printed(t, "replay r --figures svg --configuration "+selector), "configuration 6: ")
	mustSay(t, printed(t, "report r --only "+selector), "\n  6  ")
	for line, want := range map[string]string{
		"r --configuration fes,sigma=1":             "     5  --function sphere\n     7  --function ackley\n",
		"r --algorithm fes --sigma 1":               "     5  --function sphere\n     7  --function ackley\n",
		"r --sigma 2":                               `--sigma: "2" matches none`,
		"r --configuration 8":                       "--configuration: ",
		"r --configuration yours":                   "--configuration: ",
		"r --configuration 0 --algorithm fes":       "--algorithm ces",
		"r --configuration 0 --run 2":               "outside the range 0 to 1",
		"r --configuration 0 --run wrost":           `did you mean "worst"`,
		"r --run 0 --by final":                      "--by: has no effect",
		"r --by mean":                               "best|final|evaluations",
		"r --frames 501":                            "--frames: ",
		"r --until -1":                              "--until: ",
		"r --figures jpg":                           "svg|pdf|png",
		"r --configuration 0 --out r/runs/o":        "only for stored results",
		"r --configuration 0 --out r/.esgpu":        "only for stored results",
		"r --configuration 0 --out r/manifest.json": "is a file",
		"":  "give a results folder",
		".": "not a results folder",
	} {
		replayIsRefused(t, line, want)
	}
}

func TestReplayPrefersALabelToAnAlgorithm(t *testing.T) {
	t.Chdir(t.TempDir())
	const blocks = "algorithm = 'fes'\nfunction = 'sphere'\nruns = 1\ngenerations = 1\n[[block]]\nlabel = 'wide'\nsigma = 9\n[[block]]\nlabel = 'fes'\n"
	if err := os.WriteFile("study.toml", []byte(blocks), 0o666); err != nil {
		t.Fatal(err)
	}
	printed(t, "sweep study.toml --out r")
	mustSay(t, printed(t, "replay r --figures svg --configuration fes"), "configuration 1: ")
}

func TestReplayKeepsOtherFiles(t *testing.T) {
	storeForReplay(t, "--function sphere --dim 3 --runs 2 --generations 1")
	const line = "r --figures svg --run 0"
	dir := filepath.Join("r", "replay", "configuration-0-run-0")
	before := printed(t, "export r")
	printed(t, "replay "+line)
	printed(t, "replay "+line)
	if printed(t, "export r") != before {
		t.Error("the results changed")
	}
	replayIsRefused(t, "r --run 1 --out "+dir, "another run")
	edited := filepath.Join(dir, "value.svg")
	if err := os.WriteFile(edited, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if replayIsRefused(t, line, "has been edited"); replayText(t, edited) != "mine" {
		t.Error("an edited file was replaced")
	}
	if printed(t, "replay --force "+line); !strings.HasPrefix(replayText(t, edited), "<svg") {
		t.Error("--force replaced nothing")
	}
	// Another run's plots must not stay to pass for this one's.
	printed(t, "replay r --run 1 --figures pdf --force --out "+dir)
	if left, _ := filepath.Glob(filepath.Join(dir, "*.svg")); len(left) > 0 {
		t.Error("left behind:", left)
	}
}

// The ellipsoid's condition is 1e6, so a distribution that has learned it has axes in the ratio 1,000.
func TestReplayShowsTheAxisRatioAndPicksAmongInstances(t *testing.T) {
	folder := storeForReplay(t, "--function bbob-10 --dim 2,5 --instance 1:5 --runs 1 --target-error 1e-8 --decomposition cholesky,eigen")
	for _, selector := range []string{"dim=2,decomposition=eigen", "dim=5 decomposition=cholesky"} {
		repeats, err := replay.Choose(folder.Study, selector, nil, true)
		if err != nil || len(repeats) != 5 {
			t.Fatal(repeats, err)
		}
		stored, err := replay.Pick(folder, repeats, "median", "best")
		if err != nil {
			t.Fatal(err)
		}
		run, err := replay.Recompute(t.Context(), folder, stored, study.Settings{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if ratios := run.Records.Get(algorithm.AxisRatioLog).Data; ratios[0] != 1 || math.Abs(math.Log10(ratios[len(ratios)-1])-3) > 0.6 {
			t.Errorf("%s: the axis ratio goes from %v to %v", selector, ratios[0], ratios[len(ratios)-1])
		}
	}
}
