//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

func numberColumn(t *testing.T, table, name string) (all []float64) {
	t.Helper()
	for _, text := range column(t, table, name) {
		x, err := strconv.ParseFloat(text, 64)
		must(t, err)
		all = append(all, x)
	}
	return all
}

// erts returns those of a report, by configuration and problem.
func (u user) erts(arguments string) map[string][]float64 {
	u.Helper()
	u.run("report " + arguments + " --tables csv --out report")
	table, all := u.read("report/tables/ert.csv"), map[string][]float64{}
	problems := column(u.T, table, "problem")
	for _, target := range []string{"10", "1", "0.1", "0.01", "0.001", "1e-05", "1e-07", "1e-08"} {
		erts := numberColumn(u.T, table, target)
		for i, name := range column(u.T, table, "configuration") {
			all[name+" "+problems[i]] = append(all[name+" "+problems[i]], erts[i])
		}
	}
	return all
}

func sameERTs(t *testing.T, got, want map[string][]float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("got %v, want %v", got, want)
	}
	for name, erts := range want {
		for i, ert := range erts {
			if ert < 0 {
				ert = math.Inf(1)
			}
			if got[name] == nil || got[name][i] != ert && !(math.Abs(got[name][i]/ert-1) < 1e-12) {
				t.Fatalf("%s: got %v, want %v", name, got[name], erts)
			}
		}
	}
}

func protocolUser(t *testing.T) user {
	t.Helper()
	u := currentUser(t)
	u.run("run --algorithm cma,de --function bbob-1,bbob-8,bbob-15 --dim 2,3 --instance 1:15 --runs 1 --evaluations 1000n --target-error 1e-8 --backend cpu --out results")
	u.run("export results --format coco --out coco")
	u.run("export results --format ioh --out ioh")
	return u
}

func TestCocoppAndIohinspectorAgreeWithTheReport(t *testing.T) {
	python := testkit.Python(t)
	u := protocolUser(t)
	script, err := filepath.Abs("testdata/readers.py")
	must(t, err)
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), python, script, "coco", "ioh")
	cmd.Dir, cmd.Env, cmd.Stderr = u.dir, append(os.Environ(), "HOME="+u.dir, "XDG_CACHE_HOME="+u.dir, "MPLBACKEND=agg"), &stderr
	out, err := cmd.Output()
	var theirs struct {
		ERT   map[string][]float64
		Final map[string]float64
		// Restarted has the ECDF with simulated restarts at 100 n and 1,000 n.
		Restarted map[string][2]float64
	}
	if err != nil || json.Unmarshal(out, &theirs) != nil {
		t.Fatalf("%v: %s%s", err, out, &stderr)
	}
	sameERTs(t, u.erts("results"), theirs.ERT)

	u.run("report results --simulated-restarts --tables csv --out report")
	shares := u.read("report/tables/targets-reached.csv")
	names, dimensions := column(t, shares, "configuration"), column(t, shares, "dimension")
	for k, budget := range []string{"100 n", "1,000 n"} {
		for i, got := range numberColumn(t, shares, budget) {
			// Both sides resample, each with a standard error below 0.0005.
			if want, ok := theirs.Restarted[names[i]+" "+dimensions[i]]; !ok || math.Abs(got-want[k]) > 0.003 {
				t.Errorf("%s in %s dimensions reaches %v of the targets within %s, and %v by cocopp", names[i], dimensions[i], got, budget, want[k])
			}
		}
	}

	runs := u.run("export results --columns error")
	algorithms, functions, dims, instances := column(t, runs, "algorithm"), column(t, runs, "function"), column(t, runs, "dim"), column(t, runs, "instance")
	for i, want := range numberColumn(t, runs, "error") {
		key := fmt.Sprintln(algorithms[i], functions[i], dims[i], instances[i])
		if got, ok := theirs.Final[strings.TrimSpace(key)]; !ok || math.Abs(got-want) > 1e-10 {
			t.Fatalf("iohinspector ends %s on %v, and we on %v", key, got, want)
		}
	}
}

func TestOurLogsGiveTheReportOfTheirFolder(t *testing.T) {
	u := protocolUser(t)
	want := u.erts("results")
	sameERTs(t, u.erts("coco"), want)
	sameERTs(t, u.erts("ioh"), want)
}

// cocopp 2.9.1 gives these figures for the best of 2009 on the sphere and on Rosenbrock's function in two dimensions.
func TestOursStandBesideTheBestOf2009(t *testing.T) {
	found, _ := filepath.Glob(filepath.Join(filepath.Dir(testkit.Python(t)), "../lib/*/site-packages/cocopp/refalgs/best2009-bbob.tar.gz"))
	if len(found) == 0 {
		t.Fatal("cocopp has no such archive")
	}
	u := protocolUser(t)
	got := u.erts("results " + found[0])
	for name, want := range map[string]float64{"best2009-bbob bbob-1 (dim 2)": 6, "best2009-bbob bbob-8 (dim 2)": 116} {
		if len(got[name]) == 0 || got[name][7] != want || len(got) != 18 {
			t.Errorf("%s: %v of %d, want %v at the last", name, got[name], len(got), want)
		}
	}
}

func TestAReleasedFolderGetsExactHittingTimes(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		u := currentUser(t)
		must(t, os.CopyFS(u.dir, os.DirFS(filepath.Join(release, "finished"))))
		u.run("sweep study.toml --numerics 1 --backend cpu --out again")
		if said := strings.Join(strings.Fields(u.run("report results --approximate --out report")), " "); !strings.Contains(said, "come from their stored curves") {
			t.Errorf("no warning in %s", said)
		}
		if _, said := u.try("report results --out report"); !strings.Contains(said, "they are done again") {
			t.Errorf("no word of the recovery in %s", said)
		}
		if _, said := u.try("report results --out report"); strings.Contains(said, "they are done again") {
			t.Error("the runs were done a second time")
		}
		sameERTs(t, u.erts("results"), u.erts("again"))
	})
}
