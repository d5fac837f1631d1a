package sweep

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

func TestMergeJoinsShardsAndDropsDuplicates(t *testing.T) {
	out, a, b, c := filepath.Join(t.TempDir(), "out"), t.TempDir(), t.TempDir(), t.TempDir()
	narrow := small()
	narrow.Params["sigma"], narrow.Label = []string{"0.1"}, "old"
	fill(t, a, narrow, results.Everything)
	fill(t, b, small(), results.Shard{Number: 2, Count: 3})
	fill(t, c, small(), results.Shard{Number: 2, Count: 2})
	before := contents(t, a)
	for _, step := range []struct {
		dirs []string
		want results.Merged
	}{
		{[]string{a, b}, results.Merged{Added: 8, Duplicates: 2, Missing: 4}},
		{[]string{c}, results.Merged{Added: 4, Duplicates: 2}},
		{[]string{a, out}, results.Merged{Duplicates: 18}},
	} {
		if got, err := results.Merge(t.Context(), out, step.dirs, nil); err != nil || got != step.want {
			t.Fatalf("got %+v, %v; want %+v", got, err, step.want)
		}
	}
	expectWhole(t, out, small())
	if !maps.Equal(before, contents(t, a)) || len(open(t, out).Sessions) != 3 {
		t.Errorf("a source changed, or the sessions are wrong: %v", open(t, out).Sessions)
	}
}

func TestMergeRefusesMismatches(t *testing.T) {
	out, good, reseeded, faulty, s := filepath.Join(t.TempDir(), "out"), filled(t), t.TempDir(), filled(t), small()
	s.Seeds = []uint64{2}
	fill(t, reseeded, s, results.Everything)

	rewrite(t, faulty, 0, func(runs []*study.Result) { runs[9].X[1]++ })

	for dir, says := range map[string]string{
		reseeded: "seed 2, where this study has 1", faulty: "run 3 of configuration", t.TempDir(): "not a results folder",
	} {
		_, err := results.Merge(t.Context(), out, []string{good, dir}, nil)
		expectRefusal(t, err, says)
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("a refused merge made its folder")
	}
}
