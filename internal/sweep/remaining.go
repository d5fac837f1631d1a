package sweep

import (
	"cmp"
	"maps"
	"slices"

	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/results/journal"
	"github.com/esgpu/esgpu/internal/study"
)

// missing returns the runs of a shard that a folder lacks. The zero Folder lacks them all.
func missing(f *results.Folder, p *plan.Plan, shard results.Shard) (spans []study.Span) {
	if shard == results.Everything && f.Study != nil {
		return f.Missing()
	}
	for number, span := range p.Shards(shard.Count) {
		if number == shard.Number {
			spans = f.Lacks(spans, span)
		}
	}
	return spans
}

// Remaining returns the runs that Run would do, in plan order, and refuses what
// it would. It writes nothing. Without a dir, no run counts as stored.
func Remaining(dir string, p *plan.Plan, shard results.Shard) ([]study.Span, error) {
	shard = cmp.Or(shard, results.Everything)
	f, err := &results.Folder{}, shard.Check()
	if err == nil && dir != "" {
		f, err = results.Preview(dir, p.Schema(), p.Numerics)
	}
	if err != nil {
		return nil, err
	}
	return missing(f, p, shard), nil
}

// Unfinished returns the numbers, from 1, of those of a plan's shards that have Remaining runs.
func Unfinished(dir string, p *plan.Plan, shards int) ([]int, error) {
	if err := (results.Shard{Number: 1, Count: shards}).Check(); err != nil {
		return nil, err
	}
	f, err := results.Preview(dir, p.Schema(), p.Numerics)
	if err != nil {
		return nil, err
	}
	lacking := map[int]bool{}
	for number, span := range p.Shards(shards) {
		if !lacking[number] && f.Lacks(nil, span) != nil {
			lacking[number] = true
		}
	}
	return slices.Sorted(maps.Keys(lacking)), nil
}

// EstimateBytes returns about the room that some runs take in a folder. It counts
// on no compression of points and curves, which shrink when runs stall or stop early.
func EstimateBytes(w plan.Workload) float64 {
	// The manifest and a part's footer; a key and varied settings; best, final, seconds and the repetitive columns.
	const perFolder, perConfiguration, perRun = 50_000, 60, 32
	return perFolder + perConfiguration*float64(w.Configurations) + perRun*float64(w.Runs) + 8*w.Numbers +
		journal.EntryBytes*w.BlackBoxEvaluations
}
