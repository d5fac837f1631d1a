package output

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/summary"
)

// BestFormat is for a client that minimises: the best run of one configuration, and how far it can be trusted, as JSON.
const BestFormat = "best"

// A run of fewer generations may go without a gain in its last quarter by chance.
const leastToSettle = 40

type bestPrinter struct {
	out         io.Writer
	poll        summary.Poll
	doubts      summary.Doubts
	evaluations int64
}

func (p *bestPrinter) Add(r *study.Result) error {
	p.poll.Add(r)
	p.doubts.Add(r)
	p.evaluations += r.Evaluations
	return nil
}

func (p *bestPrinter) Flush() error { return nil }

var stopSentences = map[backend.Stop]string{
	backend.StopTarget: "The target was reached.", backend.StopMeanTarget: "The mean value reached its target.", backend.StopConverged: "The search converged.",
	backend.StopGenerations: "The limit on generations was reached.", backend.StopEvaluations: "The limit on evaluations was reached.",
	backend.StopNoFiniteValue: "No finite value was found.", backend.StopTimeLimit: "The time limit has passed.",
}

func (p *bestPrinter) Finish() error {
	r := p.poll.Best()
	if r.Configuration == nil {
		return nil
	}
	c, notes := r.Configuration, append([]string{stopSentences[r.Stop]}, p.doubts.Notes()...)
	value, x := r.Best, r.X
	success := !p.doubts.Unsettled()
	if !math.IsNaN(c.Target) || c.HasMeanTarget {
		success = r.Success(0) == 1
	} else if success && r.Stop != backend.StopConverged && r.Generations < leastToSettle && !math.IsNaN(value) {
		success, notes = false, slices.Insert(notes, 1, "The best run was too short to show that it had settled.")
	}
	if advised := p.doubts.Advised; advised != nil {
		value, x, success = advised.Recommended.Mean, advised.Recommended.X, true
		notes = append(notes, "The objective is noisy, so this is the recommended point: "+p.doubts.Measurement()+".")
	}
	variables := map[string]any{}
	if c.Definition != "" {
		answer, err := p.poll.Answer()
		if err != nil {
			return err
		}
		for i, v := range answer.Problem.Variables {
			if variables[v.Name] = x[i]; v.Names != nil {
				variables[v.Name] = v.Show(x[i])
			}
		}
		if !r.Feasible() {
			notes = append(notes, "No feasible point was found. The nearest is "+summary.Feasibility(answer.Problem, r.Point())+".")
		}
	}
	// The numbers are texts, since JSON has neither NaN nor -0.
	return json.NewEncoder(p.out).Encode(map[string]any{
		"x": CommaPoint(x), "value": fmt.Sprint(value), "violation": fmt.Sprint(r.Violation), "success": success && !math.IsNaN(value), "variables": variables,
		"evaluations": p.evaluations, "generations": r.Generations, "run": r.Run, "stop": r.Stop.String(), "message": strings.Join(notes, " "),
	})
}
