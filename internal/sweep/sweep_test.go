package sweep

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/study"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// small has 2 configurations of 6 runs.
func small() study.Settings {
	return study.Settings{
		Algorithms: []string{"esss"}, Functions: []string{"two-peaks"}, Generations: []int64{20}, Runs: 6,
		Params: map[string][]string{"sigma": {"0.1", "0.3"}},
	}
}

func planOf(t *testing.T, s study.Settings) *engine.Engine {
	t.Helper()
	planned, err := engine.New(s)
	check(t, err)
	return planned
}

// fill sweeps, and returns the number of runs computed and the notes.
func fill(t *testing.T, dir string, s study.Settings, shard results.Shard) (added int64, notes string) {
	t.Helper()
	tally, err := Run(t.Context(), dir, planOf(t, s), Options{Shard: shard, Note: func(text string) { notes += text + "\n" }})
	check(t, err)
	return tally.Added, notes
}

func open(t *testing.T, dir string) *results.Folder {
	t.Helper()
	f, err := results.Open(dir)
	check(t, err)
	return f
}

func spell(r *study.Result) string {
	c := r.Configuration
	return fmt.Sprint(r.Index, c.Label, c.Algorithm.Name, c.Values, r.Run, r.Best, r.Final, r.X, r.Generations, r.Evaluations, r.Stop)
}

// expectWhole compares a folder with the runs of a plan that never saw a disk.
func expectWhole(t *testing.T, dir string, s study.Settings) {
	t.Helper()
	var got, want []string
	check(t, planOf(t, s).Stream(t.Context(), func(r *study.Result) error { want = append(want, spell(r)); return nil }, nil))
	f := open(t, dir)
	for r, err := range f.Runs(results.Point | results.Curve) {
		check(t, err)
		if got = append(got, spell(r)); r.Curve[len(r.Curve)-1].Best != r.Best || r.Time <= 0 {
			t.Fatalf("curve %v and time %v in %s", r.Curve, r.Time, spell(r))
		}
	}
	if !slices.Equal(got, want) || rowsIn(t, dir) != f.Stored() || len(f.Damaged)+len(f.Missing()) > 0 {
		t.Fatalf("%d runs, want %d and equal; %d rows, damage %v, missing %v", len(got), len(want), rowsIn(t, dir), f.Damaged, f.Missing())
	}
}

func expectRefusal(t *testing.T, err error, says string) {
	t.Helper()
	if _, refused := errors.AsType[*study.InputError](err); !refused || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v, want a refusal that says %q", err, says)
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var data []byte
			data, err = os.ReadFile(path)
			files[path] = string(data)
		}
		return err
	}))
	return files
}

func glob(t *testing.T, names ...string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(names...))
	check(t, err)
	return paths
}

func TestAGrowingStudyComputesOnlyWhatIsNew(t *testing.T) {
	dir, s := filepath.Join(t.TempDir(), "new", "results"), small()
	for i, step := range []struct {
		change func()
		added  int64
	}{
		{func() { s.FirstRun = 2 }, 12},
		{func() {}, 0},
		{func() { s.Runs = 7 }, 2},
		{func() { s.FirstRun, s.Runs = 0, 9 }, 4},
		{func() { s.Params["sigma"] = []string{"0.3", "0.2", "0.1"} }, 9},
		{func() { s.Params["population"] = []string{"5", "20"} }, 27},
		{func() { s.Label, s.Tolerance, s.Threads = "renamed", new(0.5), 3 }, 0},
		{func() { s.Algorithms = []string{"ces", "esss"} }, 27},
	} {
		step.change()
		if added, _ := fill(t, dir, s, results.Everything); added != step.added {
			t.Errorf("step %d computed %d runs, want %d", i, added, step.added)
		}
		expectWhole(t, dir, s)
	}
	if sessions := open(t, dir).Sessions; len(sessions) != 6 || sessions[0].Runs != 12 || sessions[0].Seconds <= 0 {
		t.Errorf("sessions: %+v", sessions)
	}
}

func TestAChangedStudyIsRefusedAndChangesNothing(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, small(), results.Everything)
	before := contents(t, dir)
	for says, change := range map[string]func(*study.Settings){
		"runs with sigma 0.3, where this study has 0.1, 0.2": func(s *study.Settings) { s.Params["sigma"] = []string{"0.1", "0.2"} },
		"--generations: ": func(s *study.Settings) { s.Generations = []int64{21} },
		"--population: ":  func(s *study.Settings) { s.Params["population"] = []string{"21"} },
		"--runs: ":        func(s *study.Settings) { s.Runs = 5 },
		"--first-run: ":   func(s *study.Settings) { s.FirstRun = 1 },
		"another --out":   func(s *study.Settings) { s.Maximize, s.Functions = true, []string{"sphere"} },
	} {
		s := small()
		change(&s)
		_, err := Run(t.Context(), dir, planOf(t, s), Options{})
		expectRefusal(t, err, says)
		_, err = Unfinished(dir, planOf(t, s).Plan, 2)
		expectRefusal(t, err, says)
	}
	if !maps.Equal(before, contents(t, dir)) {
		t.Error("the folder changed")
	}
}

func TestAnotherNumericsVersionIsReadButNotAddedTo(t *testing.T) {
	dir, ours := t.TempDir(), t.TempDir()
	fill(t, dir, small(), results.Everything)
	fill(t, ours, small(), results.Everything)
	rewrite(t, dir, 1, func([]*study.Result) {})
	expectWhole(t, dir, small())
	_, err := results.Merge(t.Context(), ours, []string{dir}, nil)
	expectRefusal(t, err, "numerics version")
	for range 2 {
		_, err = Run(t.Context(), dir, planOf(t, small()), Options{})
		expectRefusal(t, err, "numerics version")
		check(t, os.RemoveAll(filepath.Join(dir, "manifest.json")))
	}
}

func TestOtherPeoplesFilesAreLeftAlone(t *testing.T) {
	for name, says := range map[string]string{
		"thesis.tex": "", "logs/part-1.parquet": "", "manifest.json": "not esgpu's manifest", "runs/part-0.parquet": "not esgpu's",
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, []byte(`{"mine": 1}`), 0o666))
		_, err := Run(t.Context(), dir, planOf(t, small()), Options{})
		after := contents(t, dir)
		if says == "" {
			check(t, err)
		} else if expectRefusal(t, err, says); len(after) != 1 {
			t.Errorf("%s: a refused folder has %d files", name, len(after))
		}
		if after[path] != `{"mine": 1}` {
			t.Errorf("%s was touched", name)
		}
	}
}

func TestShardsFinishAStudyBetweenThem(t *testing.T) {
	dir, s := filepath.Join(t.TempDir(), "results"), small()
	expect := func(shards int, want ...int) {
		t.Helper()
		if got, err := Unfinished(dir, planOf(t, s).Plan, shards); err != nil || !slices.Equal(got, want) {
			t.Fatalf("unfinished of %d: %v, %v; want %v", shards, got, err, want)
		}
	}
	expect(4, 1, 2, 3, 4)
	fill(t, dir, s, results.Shard{Number: 2, Count: 4})
	expect(4, 1, 3, 4)
	if got := open(t, dir).Missing(); !slices.Equal(got, []study.Span{{Count: 3}, {Configuration: 1, Count: 6}}) {
		t.Errorf("missing: %v", got)
	}
	if added, _ := fill(t, dir, s, results.Shard{Number: 1, Count: 2}); added != 3 {
		t.Errorf("the first half lacked 3 runs, and %d were computed", added)
	}
	expect(4, 3, 4)
	fill(t, dir, s, results.Everything)
	expect(100)
	expectWhole(t, dir, s)
}

func TestManySweepsAtOnceDoEachRunOnce(t *testing.T) {
	dir, s := t.TempDir(), small()
	s.Runs = 600
	shards := []results.Shard{{Number: 1, Count: 3}, {Number: 2, Count: 3}, {Number: 3, Count: 3}, {Number: 2, Count: 3}, {Number: 1, Count: 2}, results.Everything}
	tallies, errs := make([]Tally, len(shards)), make([]error, len(shards))
	var group sync.WaitGroup
	for i, shard := range shards {
		planned := planOf(t, s)
		group.Go(func() { tallies[i], errs[i] = Run(t.Context(), dir, planned, Options{Shard: shard}) })
	}
	group.Wait()
	check(t, errors.Join(errs...))
	var added int64
	for _, tally := range tallies {
		added += tally.Added
	}
	if expectWhole(t, dir, s); added != 1200 {
		t.Errorf("%d runs were computed", added)
	}
}

func TestOnlyOverlappingSweepsWait(t *testing.T) {
	dir, wider := t.TempDir(), small()
	wider.Runs++
	defer writerOf(t, dir, open(t, filled(t)), results.Shard{Number: 1, Count: 2}).Release()
	if running, err := open(t, dir).Running(); err != nil || !slices.Equal(running, []results.Shard{{Number: 1, Count: 2}}) {
		t.Errorf("running: %v, %v", running, err)
	}
	for _, try := range []struct {
		s     study.Settings
		shard results.Shard
		waits bool
	}{{small(), results.Shard{Number: 1, Count: 2}, true}, {small(), results.Shard{Number: 3, Count: 3}, true}, {wider, results.Shard{Number: 2, Count: 2}, true}, {small(), results.Shard{Number: 2, Count: 2}, false}} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		_, err := Run(ctx, dir, planOf(t, try.s), Options{Shard: try.shard, Note: func(string) { cancel() }})
		if cancel(); errors.Is(err, context.Canceled) != try.waits {
			t.Errorf("shard %v: %v", try.shard, err)
		}
	}
}

func filled(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	fill(t, dir, small(), results.Everything)
	return dir
}

func TestFrequentFlushesGrowOnePart(t *testing.T) {
	source, dir := open(t, filled(t)), t.TempDir()
	w := writerOf(t, dir, source, results.Everything)
	defer w.Release()
	var early *results.Folder
	for i := range 12 {
		// Runs finish in any order.
		for r, err := range source.RunsIn(study.Span{Configuration: 1 - i%2, First: int64(5 - i/2), Count: 1}, results.Point|results.Curve) {
			check(t, errors.Join(err, w.Add([]*study.Result{r}), w.Flush(time.Hour)))
		}
		if f := open(t, dir); f.Stored() != int64(i) {
			t.Fatalf("%d runs are stored after %d flushes", f.Stored(), i)
		} else if i == 5 {
			early = f
		}
		check(t, w.Flush(0))
	}
	expectWhole(t, dir, small())
	if parts := glob(t, dir, "runs", "*"); len(parts) != 1 {
		t.Errorf("the parts are %v", parts)
	}
	// A reader from before still finds its rows.
	for _, err := range early.Runs(results.Point) {
		check(t, err)
	}
}

func TestGoingOnWithAProgramSaysHowItIsKnown(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the program is a line of sh")
	}
	dir, s := t.TempDir(), study.Settings{
		Algorithms: []string{"esss"}, Start: []float64{0, 0}, Runs: 1, Generations: []int64{1},
		BlackBox: study.BlackBox{Command: "while read x; do echo 1; done"},
	}
	for i, runs := range []int64{1, 1, 2} {
		s.Runs = runs
		if _, notes := fill(t, dir, s, results.Everything); strings.Count(notes, "a changed program needs a new folder") != min(i, 1) {
			t.Errorf("sweep %d says %q", i, notes)
		}
	}
}

func writerOf(t *testing.T, dir string, like *results.Folder, shard results.Shard) *results.Writer {
	t.Helper()
	w, err := results.NewWriter(t.Context(), dir, like.Study, like.Numerics, shard, nil)
	check(t, err)
	_, err = w.Survey(t.Context())
	check(t, err)
	return w
}

// rewrite stores a folder's runs anew, changed, and as a later numerics version.
func rewrite(t *testing.T, dir string, versionsLater int, change func([]*study.Result)) {
	t.Helper()
	f := open(t, dir)
	var runs []*study.Result
	for r, err := range f.Runs(results.Point | results.Curve) {
		check(t, err)
		runs = append(runs, new(*r))
	}
	change(runs)
	check(t, os.RemoveAll(dir))
	f.Numerics += versionsLater
	w := writerOf(t, dir, f, results.Everything)
	defer w.Release()
	check(t, errors.Join(w.Add(runs), w.Finish()))
}

// rowsIn counts the rows of all a folder's parts, copies included.
func rowsIn(t *testing.T, dir string) (rows int64) {
	t.Helper()
	for _, path := range glob(t, dir, "runs", "part-*.parquet") {
		data, err := os.ReadFile(path)
		check(t, err)
		if contents, err := part.Inspect(data); err == nil {
			for _, s := range contents.Stretches {
				rows += int64(s.Count)
			}
		}
	}
	return rows
}
