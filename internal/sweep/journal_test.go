package sweep_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/sweep"
)

// noisyCalls is four runs of two configurations, each 10 generations of 5 that begin with clones of one point.
const noisyCalls = 4 * 2 * 10 * 5

// sweepNoise sweeps pure noise into a folder, and is interrupted in its call number stopAt, if it makes that many.
func sweepNoise(t *testing.T, dir string, options sweep.Options, stopAt int) (calls int) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	noise := rand.New(rand.NewPCG(uint64(stopAt), uint64(options.Shard.Number)))
	planned, err := engine.New(study.Settings{
		Algorithms: []string{"esss"}, Start: []float64{0, 0}, Runs: 4, Generations: []int64{9}, Threads: 1,
		Params: map[string][]string{"population": {"5"}, "sigma": {"1", "2"}, "first-population": {"clones"}},
		BlackBox: study.BlackBox{Func: func([]float64) float64 {
			if calls++; calls == stopAt {
				cancel()
			}
			return noise.Float64()
		}},
	})
	if err == nil {
		_, err = sweep.Run(ctx, dir, planned, options)
	}
	if err != nil && calls != stopAt {
		t.Fatal(err)
	}
	return calls
}

// replayNoise does every run again from the journal alone.
func replayNoise(t *testing.T, dir string) error {
	t.Helper()
	f, err := results.Open(dir)
	if err != nil || f.Stored() != 8 {
		t.Fatalf("the folder is incomplete: %v", err)
	}
	for stored, err := range f.Runs(results.Point) {
		s, errSettings := sweep.Again(f, study.Span{Configuration: stored.Index, First: stored.Run, Count: 1}, study.Settings{})
		planned, errPlan := engine.New(s)
		if err := errors.Join(err, errSettings, errPlan); err != nil {
			t.Fatal(err)
		}
		if err := planned.Stream(t.Context(), func(again *study.Result) error { return results.Confirm(stored, again) }, nil); err != nil {
			return err
		}
	}
	return nil
}

func TestNoEvaluationIsPaidForTwice(t *testing.T) {
	for _, options := range []sweep.Options{{}, {SaveEvery: 1}} {
		dir, calls := t.TempDir(), 0
		for _, stopAt := range []int{3, 101, 57, 0} {
			calls += sweepNoise(t, dir, options, stopAt)
		}
		if err := replayNoise(t, dir); calls != noisyCalls || err != nil {
			t.Errorf("%d calls, %v", calls, err)
		}
	}
}

func TestADamagedJournalLosesOnlyWhatIsDamaged(t *testing.T) {
	dir := t.TempDir()
	sweepNoise(t, dir, sweep.Options{}, 30) // within generation 0, so that no other value depends on a lost one
	paths, _ := filepath.Glob(filepath.Join(dir, "journal", "*"))
	data, err := os.ReadFile(paths[0])
	if err != nil {
		t.Fatal(err)
	}
	data[100] ^= 1
	if err := os.WriteFile(paths[0], data[:len(data)-5], 0o666); err != nil {
		t.Fatal(err)
	}
	var notes string
	calls := sweepNoise(t, dir, sweep.Options{Note: func(text string) { notes += text }}, 0)
	if err := replayNoise(t, dir); calls != noisyCalls-28 || err != nil || !strings.Contains(notes, "damaged values, 1 in all") {
		t.Errorf("%d calls, %v; %s", calls, err, notes)
	}
	if err := os.Remove(paths[0]); err != nil {
		t.Fatal(err)
	}
	if err := replayNoise(t, dir); !errors.Is(err, study.ErrNotJournalled) {
		t.Errorf("without a part of the journal: %v", err)
	}
}

func TestShardsShareAFoldersJournal(t *testing.T) {
	dir, calls := t.TempDir(), make(chan int)
	for number := range 2 {
		go func() {
			calls <- sweepNoise(t, dir, sweep.Options{Shard: results.Shard{Number: number + 1, Count: 2}}, 77)
		}()
	}
	total := <-calls + <-calls
	total += sweepNoise(t, dir, sweep.Options{}, 0)
	if err := replayNoise(t, dir); total != noisyCalls || err != nil {
		t.Errorf("%d calls, %v", total, err)
	}
}

func TestMergeKeepsOneFoldersValuesForEachRun(t *testing.T) {
	out, finished, begun := t.TempDir(), t.TempDir(), t.TempDir()
	first, second := sweep.Options{Shard: results.Shard{Number: 1, Count: 2}}, sweep.Options{Shard: results.Shard{Number: 2, Count: 2}}
	// out has begun, with other noise, the runs that another folder has finished.
	sweepNoise(t, out, first, 150)
	sweepNoise(t, finished, first, 0)
	sweepNoise(t, begun, second, 63)
	for range 2 {
		if _, err := results.Merge(t.Context(), out, []string{begun, finished}, nil); err != nil {
			t.Fatal(err)
		}
	}
	var size int64
	paths, _ := filepath.Glob(filepath.Join(out, "journal", "*"))
	for _, path := range paths {
		info, _ := os.Stat(path)
		size += info.Size()
	}
	calls := sweepNoise(t, out, sweep.Options{}, 0)
	if err := replayNoise(t, out); size != 32*(noisyCalls/2+63) || calls != noisyCalls/2-63 || err != nil {
		t.Errorf("%d bytes, then %d calls, %v", size, calls, err)
	}
}
