// Package logread reads the logs of COCO and IOHprofiler, from folders and archives, as runs that a report can use.
// It imports study, problem and textfile.
package logread

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/study"
)

// Logs is all the runs at a path. Each is a configuration of its own.
type Logs struct {
	Study *study.Schema
	Runs  []study.Result
	// Virtual names the algorithms that are no runs, but the best expected running times of many, such as the best of 2009.
	Virtual  map[string]bool
	Warnings []string
}

// A loggedRun is one block of a data file, with what its index says of it.
type loggedRun struct {
	algorithm, function string
	dim, instance       int
	maximize            bool
	// optimum is 0 if the values are errors, and NaN if it is unknown.
	optimum float64
	// curve has the best value so far, at rising evaluations.
	curve []study.CurvePoint
	spent int64
}

type reader struct {
	Logs
	runs []loggedRun
	tree *tree
	// attributes has those of IOHprofiler's experiments, by algorithm and problem.
	attributes map[[2]string]string
}

// ErrNone is the error for a path that holds no logs.
var ErrNone = errors.New("it holds no logs of COCO or IOHprofiler")

// Read reads a folder, an archive, a folder of archives, or one index file. An error names the file and the line.
func Read(root string) (*Logs, error) {
	trees, err := open(root)
	if err != nil {
		return nil, err
	}
	r := &reader{Logs: Logs{Virtual: map[string]bool{}}}
	for _, load := range trees {
		if r.tree, err = load(); err != nil {
			return nil, err
		}
		for _, name := range r.tree.indices {
			read := r.ioh
			if strings.EqualFold(path.Ext(name), ".info") {
				read = r.coco
			}
			if err := read(name); err != nil {
				return nil, err
			} else if len(r.runs) > study.MaxConfigurations {
				return nil, fmt.Errorf("%s has more than %d runs", root, study.MaxConfigurations)
			}
		}
	}
	if len(r.runs) == 0 {
		return nil, ErrNone
	}
	r.describe()
	return &r.Logs, nil
}

// describe gives the runs their schema, with a grid for each algorithm.
func (r *reader) describe() {
	number := problem.BBOBNumber
	slices.SortStableFunc(r.runs, func(a, b loggedRun) int {
		return cmp.Or(strings.Compare(a.algorithm, b.algorithm), number(a.function)-number(b.function), strings.Compare(a.function, b.function), a.dim-b.dim)
	})
	var builder study.SchemaBuilder
	for i, run := range r.runs {
		if i == 0 || run.algorithm != r.runs[i-1].algorithm {
			builder.NewGrid(nil, param.List{{Name: problem.Instance, Kind: param.Count, Default: param.Value{Number: 1}}})
		}
		c := &study.Configuration{
			Algorithm: &study.Algorithm{Name: run.algorithm}, Function: run.function, Dim: run.dim, Maximize: run.maximize, Runs: 1, FirstRun: int64(i),
			FunctionValues: []float64{float64(run.instance)}, Target: math.NaN(), TargetError: math.NaN(), Optimum: run.optimum,
		}
		builder.Add(study.Region{}, 1, func(int) *study.Configuration { return c })
		r.Runs = append(r.Runs, run.result(c))
	}
	r.Study = builder.Finish(study.Schema{Configurations: len(r.runs), TotalRuns: int64(len(r.runs))})
	// A log does not say what these were.
	r.Study.Forget("seed", study.MaxGenerationsField, study.MaxEvaluationsField)
}

func (run loggedRun) result(c *study.Configuration) study.Result {
	last := run.curve[len(run.curve)-1]
	r := study.Result{Run: c.FirstRun, Best: last.Best, Final: math.NaN(), Evaluations: max(run.spent, last.Evaluations), Curve: run.curve}
	if r.Evaluations > last.Evaluations {
		r.Curve = append(r.Curve, study.CurvePoint{Evaluations: r.Evaluations, Best: last.Best})
	}
	r.Hits = study.Hits{Recorded: true, Tolerance: math.NaN()}
	for _, point := range run.curve {
		// A log has rounded the values, and so the targets that it has noted.
		for k := len(r.Hits.Targets); k < study.TargetCount && c.Error(point.Best) <= study.TargetErrors[k]*(1+1e-12); k++ {
			r.Hits.Targets = append(r.Hits.Targets, point.Evaluations)
		}
	}
	return r
}

// bestSoFar sorts rows by their evaluations, and keeps those that improve.
func bestSoFar(rows []study.CurvePoint, maximize bool) []study.CurvePoint {
	slices.SortStableFunc(rows, func(a, b study.CurvePoint) int { return cmp.Compare(a.Evaluations, b.Evaluations) })
	kept := []study.CurvePoint{rows[0]}
	for _, row := range rows[1:] {
		best := kept[len(kept)-1].Best
		if row.Best < best && !maximize || row.Best > best && maximize || math.IsNaN(best) && !math.IsNaN(row.Best) {
			kept = append(kept, row)
		}
	}
	return kept
}
