package output

import (
	"fmt"
	"math"
	"strings"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/summary"
)

// ShowsPoint holds for one configuration, and for several if they may all be on one problem of the user's own.
func ShowsPoint(o *study.Schema) bool {
	return !o.Named() && (o.Configurations == 1 || math.IsNaN(o.Configuration(0).Optimum))
}

func (t *tablePrinter) pointLines() []string {
	b := t.best
	if b == nil {
		return nil
	}
	problem := problemOf(b.Configuration)
	if t.any(func(c *study.Configuration) bool { return problemOf(c) != problem }) {
		return nil
	}
	return []string{"", fmt.Sprintf("Best point (%s): %s", origin(b, t.schema.Configurations > 1), CommaPoint(b.X))}
}

// origin names a run, and its row if the table has several.
func origin(r *study.Result, several bool) string {
	if several {
		return fmt.Sprintf("row %d, run %d", r.Index+1, r.Run)
	}
	return fmt.Sprintf("run %d", r.Run)
}

func CommaPoint(x []float64) string {
	return strings.ReplaceAll(string(appendPoint(nil, x, 1)), " ", ",")
}

func problemOf(c *study.Configuration) string {
	return fmt.Sprint(c.Function, c.Definition, c.FunctionValues, c.Dim, c.Maximize)
}

// budgetLines warns of algorithms that spent very different amounts on a problem, and had no limit on that.
func (t *tablePrinter) budgetLines() []string {
	first := map[string]summary.Summary{}
	for _, s := range t.summaries {
		c := s.Configuration
		problem := problemOf(c)
		other, seen := first[problem]
		if !seen {
			first[problem] = s
		} else if o := other.Configuration; o.Algorithm.Name != c.Algorithm.Name && math.IsNaN(c.Target) && !c.HasMeanTarget &&
			max(o.Evaluations, c.Evaluations) == backend.MaxEvaluations && max(s.Evaluations, other.Evaluations) > 2*min(s.Evaluations, other.Evaluations) {
			return []string{"", "The algorithms had unequal budgets; --evaluations gives all the same."}
		}
	}
	return nil
}
