package logread

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/esgpu/esgpu/internal/testkit"
)

const (
	cocoIndex = "suite = 'bbob', funcId = 8, DIM = 2, Precision = 1.000e-08, algId = 'mine'\n% a comment\ndata_f8\\f8.dat, 1:40|5.0e-09, 2:90|3.0e+00\n"
	cocoRows  = "% f evaluations | g evaluations | best\n1 0 +2.0e+02 0 0\n7 0 +9.0e+00 0 0\n40 0 +5.0e-09 0 0\n% f evaluations | g evaluations | best\n1 0 +3.0e+00 0 0\n"
	iohJSON   = `{"suite": "unknown_suite", "function_id": 8, "function_name": "Rosenbrock", "algorithm": {"name": "mine"}, "scenarios": [{"dimension": 2,
		"path": "data_f8/f8.dat", "runs": [{"instance": 1, "evals": 40, "best": {"evals": 40, "y": 5e-9}}, {"instance": 2, "evals": 90, "best": {"evals": 1, "y": 3}}]}]}`
	iohRows = "evaluations raw_y\n1 200\n7 9\n40 0.0000000050\nevaluations raw_y\n1 3\n90 17\n"
)

func logs(index, text, rows string) fstest.MapFS {
	return fstest.MapFS{"exp/" + index: {Data: []byte(text)}, "exp/data_f8/f8.dat": {Data: []byte(rows)}}
}

func folder(t testing.TB, files fstest.MapFS) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func archive(t *testing.T, name string, write func(io.Writer) error) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	f, err := os.Create(path)
	if err != nil || errors.Join(write(f), f.Close()) != nil {
		t.Fatal("cannot write", path)
	}
	return path
}

func TestLogsAsTheyCome(t *testing.T) {
	windows := strings.NewReplacer("\n", "\r\n")
	for _, files := range []fstest.MapFS{
		logs("f8.info", cocoIndex, cocoRows), logs("IOHprofiler_f8.json", iohJSON, iohRows), logs("f8.info", "\ufeff"+windows.Replace(cocoIndex), windows.Replace(cocoRows)),
	} {
		zipped := archive(t, "logs.zip", func(out io.Writer) error {
			w := zip.NewWriter(out)
			return errors.Join(w.AddFS(files), w.Close())
		})
		tarred := archive(t, "logs.tgz", func(out io.Writer) error {
			compressed := gzip.NewWriter(out)
			w := tar.NewWriter(compressed)
			return errors.Join(w.AddFS(files), w.Close(), compressed.Close())
		})
		for _, path := range []string{folder(t, files), zipped, tarred, filepath.Dir(tarred)} {
			l, err := Read(path)
			if err != nil || len(l.Runs) != 2 {
				t.Fatalf("%s: %v", path, err)
			}
			// An error of 9 reaches the six targets from 100 to 10, and one of 3 two more.
			first, second, c := l.Runs[0], l.Runs[1], l.Study.Configuration(1)
			if !slices.Equal(first.Hits.Targets, slices.Concat(slices.Repeat([]int64{7}, 6), slices.Repeat([]int64{40}, 45))) ||
				!slices.Equal(second.Hits.Targets, slices.Repeat([]int64{1}, 8)) || second.Evaluations != 90 || second.Best != 3 {
				t.Errorf("%s: %+v", path, l.Runs)
			}
			if c.Algorithm.Name != "mine" || c.Function != "bbob-8" || c.Dim != 2 || c.FunctionValues[0] != 2 {
				t.Errorf("%s: %+v", path, c)
			}
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for want, files := range map[string]fstest.MapFS{
		"f8.dat:3: \"+9,0e+00\" is not a number":  logs("f8.info", cocoIndex, strings.Replace(cocoRows, "9.0", "9,0", 1)),
		"f8.info:3: exp/data_f8/f8.dat has fewer": logs("f8.info", cocoIndex, cocoRows[:strings.LastIndex(cocoRows, "%")]),
		"f8.info:1: these runs have two":          logs("f8.info", strings.Replace(cocoIndex, "'bbob'", "'bbob-biobj'", 1), cocoRows),
		"f8.info:3: ":                             logs("f8.info", strings.Replace(cocoIndex, `data_f8\`, "../../../", 1), cocoRows),
		"IOHprofiler_f8.json:2: this is not":      logs("IOHprofiler_f8.json", strings.Replace(iohJSON, `"evals": 90`, `"evals": "x"`, 1), iohRows),
		"no logs":                                 logs("package.json", "{}", ""),
	} {
		if _, err := Read(folder(t, files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// IOHexperimenter 0.4.2 writes None for an infinity, and keeps a run without a finite value out of its index.
func TestRunsWithoutAValueDoNotShiftTheOthers(t *testing.T) {
	rows := strings.Replace(iohRows, "evaluations raw_y\n1 3", "evaluations raw_y\n1 None\nevaluations raw_y\n1 nan\n2 -nan\nevaluations raw_y\n1 3", 1) + "evaluations raw_y\n1 None\n"
	index := strings.NewReplacer(`"y": 3}}`, `"y": 3}}, {"instance": 3, "evals": 1, "best": {"evals": 1, "y": -inf, "x": [nan, 1]}}`, "mine", "my inf").Replace(iohJSON)
	l, err := Read(folder(t, logs("IOHprofiler_f8.json", index, rows)))
	if err != nil || len(l.Runs) != 3 {
		t.Fatal(l, err)
	}
	if l.Runs[1].Best != 3 || !math.IsNaN(l.Runs[2].Best) || l.Study.Configuration(0).Algorithm.Name != "my inf" ||
		len(l.Warnings) != 1 || !strings.Contains(l.Warnings[0], "has 5 runs, of which its index lists 3") {
		t.Errorf("%+v, %q", l.Runs, l.Warnings)
	}
}

func TestPoolingDifferentSettingsIsMentioned(t *testing.T) {
	with := func(sigma string) string {
		return strings.Replace(iohJSON, `"scenarios"`, `"experiment_attributes": [{"sigma": "`+sigma+`"}], "scenarios"`, 1)
	}
	for sigma, warnings := range map[string]int{"1": 0, "2": 1} {
		files := logs("IOHprofiler_f8.json", with("1"), iohRows)
		files["more/IOHprofiler_f8.json"], files["more/data_f8/f8.dat"] = &fstest.MapFile{Data: []byte(with(sigma))}, files["exp/data_f8/f8.dat"]
		if l, err := Read(folder(t, files)); err != nil || len(l.Runs) != 4 || len(l.Warnings) != warnings {
			t.Error(sigma, l, err)
		}
	}
}

func TestAnEmptyIndexIsMentioned(t *testing.T) {
	files := logs("f8.info", cocoIndex, cocoRows)
	files["exp/f9.info"] = &fstest.MapFile{}
	if l, err := Read(folder(t, files)); err != nil || len(l.Warnings) != 1 || !strings.Contains(l.Warnings[0], "f9.info lists no finished run") {
		t.Error(l, err)
	}
}

func TestTheWritersOwnSamples(t *testing.T) {
	for _, name := range []string{"coco", "ioh"} {
		l, err := Read(testkit.Reference(t, "format_samples/"+name))
		if err != nil {
			t.Fatal(err)
		}
		if c := l.Study.Configuration(0); c.Function != "bbob-1" || c.Dim != 2 || len(l.Runs[0].Hits.Targets) == 0 || l.Warnings != nil {
			t.Errorf("%s: %+v with %+v", name, c, l.Runs[0])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(cocoIndex, cocoRows)
	f.Add(iohJSON, iohRows)
	f.Fuzz(func(t *testing.T, index, rows string) {
		for _, name := range []string{"f8.info", "IOHprofiler_f8.json"} {
			r := &reader{Logs: Logs{Virtual: map[string]bool{}}, tree: &tree{files: map[string]func() ([]byte, error){}}}
			for file, content := range logs(name, index, rows) {
				r.tree.files[file] = func() ([]byte, error) { return content.Data, nil }
			}
			if read := map[bool]func(string) error{true: r.coco, false: r.ioh}[name == "f8.info"]; read("exp/"+name) != nil || len(r.runs) == 0 {
				continue
			}
			r.describe()
			for _, run := range r.Runs {
				if !slices.IsSorted(run.Hits.Targets) || slices.ContainsFunc(run.Hits.Targets, func(at int64) bool { return at < 1 || at > run.Evaluations }) {
					t.Errorf("%+v", run)
				}
			}
		}
	})
}
