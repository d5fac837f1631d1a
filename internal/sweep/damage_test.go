package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/study"
)

func edit(t *testing.T, path string, change func([]byte) []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, change(data), 0o666))
}

func TestAnyChangedByteOrCutOfAPartIsDetected(t *testing.T) {
	data, err := os.ReadFile(glob(t, filled(t), "runs", "*")[0])
	check(t, err)
	_, err = part.Inspect(data)
	check(t, err)
	for i := range data {
		data[i] ^= 1 << (i % 8)
		_, errFlipped := part.Inspect(data)
		data[i] ^= 1 << (i % 8)
		if _, errCut := part.Inspect(data[:i]); errFlipped == nil || errCut == nil {
			t.Fatalf("byte %d of %d: %v, %v", i, len(data), errFlipped, errCut)
		}
	}
}

func TestADamagedPartIsNamedKeptAndDoneAgain(t *testing.T) {
	for _, change := range []func([]byte) []byte{
		func(b []byte) []byte { return b[:len(b)/2] },
		func(b []byte) []byte { return nil },
		func(b []byte) []byte { b[len(b)/3]++; return b },
	} {
		dir := t.TempDir()
		fill(t, dir, small(), results.Shard{Number: 1, Count: 3})
		path := glob(t, dir, "runs", "*")[0]
		fill(t, dir, small(), results.Everything)
		edit(t, path, change)
		if f := open(t, dir); f.Stored() != 8 || !strings.Contains(fmt.Sprint(f.Damaged), path) {
			t.Errorf("%d runs, and damage %v", f.Stored(), f.Damaged)
		}
		if added, notes := fill(t, dir, small(), results.Everything); added != 4 || !strings.Contains(notes, path) {
			t.Errorf("computed %d runs, and said %q", added, notes)
		}
		expectWhole(t, dir, small())
		if len(glob(t, filepath.Join(dir, ".esgpu", "damaged", filepath.Base(path)))) != 1 {
			t.Error("the damaged part was not kept")
		}
	}
}

func copyParts(t *testing.T, to, from string) {
	t.Helper()
	check(t, os.CopyFS(filepath.Join(to, "runs"), os.DirFS(filepath.Join(from, "runs"))))
}

func TestPartsCopiedInByHand(t *testing.T) {
	dir, overlapping, foreign, other := t.TempDir(), t.TempDir(), t.TempDir(), small()
	fill(t, dir, small(), results.Shard{Number: 1, Count: 2})
	fill(t, overlapping, small(), results.Shard{Number: 2, Count: 3})
	copyParts(t, dir, overlapping)
	if added, _ := fill(t, dir, small(), results.Everything); added != 4 {
		t.Errorf("computed %d runs", added)
	}
	expectWhole(t, dir, small())

	other.Seeds = []uint64{9}
	fill(t, foreign, other, results.Everything)
	copyParts(t, dir, foreign)
	if f := open(t, dir); f.Stored() != 12 || len(f.Damaged) != 1 {
		t.Errorf("%d runs, and damage %v", f.Stored(), f.Damaged)
	}
	_, err := Run(t.Context(), dir, planOf(t, small()), Options{})
	expectRefusal(t, err, "another study")
}

func TestManifestDamage(t *testing.T) {
	replace := func(old, with string) func([]byte) []byte {
		return func(b []byte) []byte { return []byte(strings.ReplaceAll(string(b), old, with)) }
	}
	for _, c := range []struct {
		change func([]byte) []byte
		says   string
	}{
		{replace("\n", "\r\n"), ""},
		{replace(`"tolerance":0.05`, `"tolerance":0.06`), "delete it and repeat"},
		{func(b []byte) []byte { return b[:len(b)/2] }, "delete it and repeat"},
		{func([]byte) []byte { return nil }, "delete it and repeat"},
		{replace(`"format": 1`, `"format": 2`), "use a newer one"},
	} {
		dir := filled(t)
		path := filepath.Join(dir, "manifest.json")
		edit(t, path, c.change)
		_, errOpen := results.Open(dir)
		_, errSweep := Run(t.Context(), dir, planOf(t, small()), Options{})
		for _, err := range []error{errOpen, errSweep} {
			if (err == nil) != (c.says == "") || !strings.Contains(fmt.Sprint(err), c.says) {
				t.Errorf("got %v, want %q", err, c.says)
			}
		}
		check(t, os.Remove(path))
		if added, _ := fill(t, dir, small(), results.Everything); added != 0 {
			t.Errorf("%d runs were lost with the manifest", added)
		}
		expectWhole(t, dir, small())
	}
}

// pause starts a study, and interrupts it once a state has been saved.
func pause(t *testing.T, dir string, s study.Settings) (stateFile string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for ctx.Err() == nil {
			if files, _ := filepath.Glob(filepath.Join(dir, ".esgpu", "states", "*.state")); files != nil {
				cancel()
			}
		}
	}()
	if _, err := Run(ctx, dir, planOf(t, s), Options{SaveEvery: 1}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	files := glob(t, filepath.Join(dir, ".esgpu", "states", "*"))
	if paused, err := open(t, dir).Paused(); err != nil || paused != 12 || len(files) != 1 {
		t.Fatalf("%d runs paused in %v: %v", paused, files, err)
	}
	return files[0]
}

func TestSavedStates(t *testing.T) {
	s := small()
	s.Generations, s.Threads = []int64{20_000}, 1
	for name, change := range map[string]func([]byte) []byte{
		"sound":  slices.Clone[[]byte],
		"cut":    func(b []byte) []byte { return b[:len(b)-1] },
		"header": func(b []byte) []byte { b[30]++; return b },
		"record": func(b []byte) []byte { b[len(b)-50]++; return b },
	} {
		dir := t.TempDir()
		path := pause(t, dir, s)
		_, err := Run(t.Context(), dir, planOf(t, small()), Options{})
		expectRefusal(t, err, "--generations")
		edit(t, path, change)
		if _, notes := fill(t, dir, s, results.Everything); strings.Contains(notes, path) == (name == "sound") {
			t.Errorf("%s: said %q", name, notes)
		}
		expectWhole(t, dir, s)
		if left := glob(t, filepath.Join(dir, ".esgpu", "states", "*")); left != nil {
			t.Errorf("%s: %v is left", name, left)
		}
	}
}

func TestShardsTakeTheirOwnRunsFromOneSavedBatch(t *testing.T) {
	dir, s := t.TempDir(), small()
	s.Generations, s.Threads = []int64{20_000}, 1
	pause(t, dir, s)
	fill(t, dir, s, results.Shard{Number: 2, Count: 3})
	if paused, err := open(t, dir).Paused(); err != nil || paused != 8 {
		t.Errorf("%d runs are still paused: %v", paused, err)
	}
	fill(t, dir, s, results.Everything)
	expectWhole(t, dir, s)
}
