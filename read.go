package esgpu

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// Stored is a run in a results folder.
type Stored struct {
	Result
	// Configuration counts the study's configurations from 0, as `esgpu replay --configuration` does.
	Configuration int
	// Settings holds those that act on it, by their columns' names in docs/results.md.
	// A configuration's runs share one map.
	Settings map[string]string
}

// ErrUnfinished ends the runs of a folder that lacks some of its study's.
var ErrUnfinished = errors.New("the study is unfinished")

// Read yields the runs of a results folder in the study's order, in memory that does not grow
// with their number. An error is the last thing yielded. A damaged or unfinished folder
// first yields the runs that it has. Read changes nothing, and works during a sweep.
func Read(dir string) iter.Seq2[Stored, error] {
	return func(yield func(Stored, error) bool) {
		folder, err := results.Open(dir)
		if err != nil {
			yield(Stored{}, err)
			return
		}
		stored := Stored{Configuration: -1}
		for r, err := range folder.Runs(results.Point) {
			if err != nil {
				yield(Stored{}, err)
				return
			}
			if r.Index != stored.Configuration {
				stored.Configuration, stored.Settings = r.Index, settingsOf(folder.Study, r.Index)
			}
			stored.Result = resultOf(r)
			stored.X = slices.Clone(r.X)
			if !yield(stored, nil) {
				return
			}
		}
		gaps := folder.Damaged
		if missing := folder.Study.TotalRuns - folder.Stored(); missing > 0 {
			gaps = append(gaps, fmt.Errorf("%w: %d of its %d runs are missing", ErrUnfinished, missing, folder.Study.TotalRuns))
		}
		if len(gaps) > 0 {
			yield(Stored{}, errors.Join(gaps...))
		}
	}
}

func settingsOf(o *study.Schema, configuration int) map[string]string {
	settings := map[string]string{}
	for _, f := range o.Fields() {
		if v := o.Value(configuration, f.Name); !study.Absent(v) {
			settings[f.Name] = v.String()
		}
	}
	return settings
}
