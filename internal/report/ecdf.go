package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/study"
)

// mostDimensions is how many get figures of their own.
const mostDimensions = 8

// contested returns the problems on which the contenders are followed.
func contested(r *analysis.Report) (problems []*analysis.Problem) {
	if len(r.Contenders) > 0 {
		for _, e := range r.Contenders[0].Entries {
			problems = append(problems, e.Problem)
		}
	}
	return problems
}

// timed returns those of them whose optimum is known.
func timed(r *analysis.Report) []*analysis.Problem {
	return collect.Filter(contested(r), (*analysis.Problem).Errors)
}

// byDimension has the lowest first.
func byDimension(problems []*analysis.Problem) [][]*analysis.Problem {
	groups := collect.Partition(problems, func(p *analysis.Problem) int { return p.Example.Dim })
	slices.SortFunc(groups, func(a, b []*analysis.Problem) int { return a[0].Example.Dim - b[0].Example.Dim })
	return groups
}

// hardestTarget returns the last of study.TargetErrors that a run can reach before it stops at its own target.
func hardestTarget(p *analysis.Problem) int {
	c, k := p.Example, study.TargetCount-1
	stop := collect.Choose(math.IsNaN(c.TargetError), c.Error(c.Target)*(1-1e-3), c.TargetError)
	for k >= 0 && study.TargetErrors[k] < stop {
		k--
	}
	return k
}

func ecdfSection(r *analysis.Report) page.Section {
	problems := timed(r)
	if len(problems) == 0 || !slices.ContainsFunc(r.Contenders, func(c *analysis.Contender) bool { return c.Share(problems, len(analysis.Budgets)) > 0 }) {
		return page.Section{}
	}
	s := page.Section{Title: "Runtime ECDF", Paragraphs: []string{
		"Each problem has 51 targets, which are errors from 100 down to 1e-8, five to a decade. A curve gives the share of targets that a run had " +
			"reached within a budget, averaged over runs and problems. Higher and further left is better. " + restartsNote(r) + contendersNote(r),
	}}
	if early := collect.Filter(problems, func(p *analysis.Problem) bool {
		return p.Example.HasMeanTarget || hardestTarget(p) < study.TargetCount-1
	}); len(early) > 0 {
		s.Paragraphs = append(s.Paragraphs, fmt.Sprintf("Runs on %s stop at a target of their own, so they reach the harder targets only by chance.", list(early, (*analysis.Problem).Name)))
	}
	if unknown := len(contested(r)) - len(problems); unknown > 0 {
		s.Paragraphs = append(s.Paragraphs, fmt.Sprintf("This leaves out %s whose optimum is unknown.", count(unknown, "problem")))
	}
	dimensions := byDimension(problems)
	s.Figures = []page.Figure{ecdfFigure(r, collect.Choose(len(problems) == 1, problems[0].Name(), "all problems"), problems)}
	for _, some := range collect.Spread(dimensions, mostDimensions) {
		if len(dimensions) > 1 {
			s.Figures = append(s.Figures, ecdfFigure(r, fmt.Sprint("dimension ", some[0].Example.Dim), some))
		}
	}
	return s
}

// groupSection has BBOB's groups of functions in each dimension. Any other function is a group of its own.
func groupSection(r *analysis.Report) page.Section {
	const mostFigures = 48
	group := func(p *analysis.Problem) string {
		if g := problem.BBOBGroup(p.Example.Function); g >= 0 {
			return problem.BBOBGroups[g] + " functions"
		}
		return analysis.Abridge(p.Example.Title())
	}
	s, groups := page.Section{Title: "Runtime ECDF by function group"}, collect.Partition(timed(r), group)
	if len(groups) < 2 || len(groups) > mostFigures {
		return s
	}
	for _, problems := range groups {
		for _, some := range collect.Spread(byDimension(problems), min(mostDimensions, max(2, mostFigures/len(groups)))) {
			s.Figures = append(s.Figures, ecdfFigure(r, fmt.Sprintf("%s, dimension %d", group(some[0]), some[0].Example.Dim), some))
		}
	}
	return s
}

func ecdfFigure(r *analysis.Report, name string, problems []*analysis.Problem) page.Figure {
	var series []figure.Series
	const reach = 100 // no curve goes beyond this many times the longest run
	end := 10.0
	for _, c := range r.Contenders {
		if !c.Virtual {
			end = max(end, c.Longest(problems))
		}
	}
	for i, c := range r.Contenders {
		s, longest := figure.Series{Label: c.Entries[0].Label(), Style: collect.Choose(c.Virtual, figure.Reference, i), Shape: figure.Steps}, c.Longest(problems)
		last := collect.Choose(r.SimulatedRestarts, reach*end, longest)
		for k, share := range c.ECDF(problems) {
			s.X, s.Y = append(s.X, min(analysis.Budgets[k], max(last, 1))), append(s.Y, 100*share)
			// The best of many algorithms may have had a far greater budget.
			if analysis.Budgets[k] >= min(last, reach*end) {
				break
			}
		}
		if len(s.X) > 0 {
			series = append(series, s)
		}
		if k, _ := slices.BinarySearch(s.X, longest); r.SimulatedRestarts && !c.Virtual && k < len(s.X) {
			series = append(series, figure.Series{Style: i, Shape: figure.Dots, X: s.X[k : k+1], Y: s.Y[k : k+1]})
		}
	}
	labels := figure.Labels{Title: "Runtime ECDF: " + name, X: "evaluations / dimension", Y: "targets reached (%)"}
	f := figure.Lines(labels, figure.Log, figure.Linear, series...)
	figure.Fit(&f.Plot.Y, figure.Linear, []float64{0, 100})
	functions := collect.Partition(problems, func(p *analysis.Problem) string { return p.Example.Function })
	caption := fmt.Sprintf("%s: %s.", capital(count(len(problems), "problem")), list(functions, func(same []*analysis.Problem) string { return analysis.Abridge(same[0].Example.Title()) }))
	return page.Figure{Name: "ecdf " + name, Caption: caption, Figure: f}
}

func restartsNote(r *analysis.Report) string {
	if r.SimulatedRestarts {
		return "Restarts are simulated: a run that misses a target is followed by others, drawn at random, until one reaches it. A dot marks the length of the longest run."
	}
	return "A curve ends with its longest run. --simulated-restarts continues it as cocopp does."
}

// contendersNote says which configurations are followed across the study, unless that is plain.
func contendersNote(r *analysis.Report) (note string) {
	actual := len(collect.Filter(r.Contenders, func(c *analysis.Contender) bool { return !c.Virtual }))
	if actual < r.Rivals {
		note = fmt.Sprintf(" These are the best %d of %s configurations; --only selects others.", actual, grouped(r.Rivals))
	}
	if actual < len(r.Contenders) {
		note += fmt.Sprintf(" %s is not one algorithm, but the best expected running time of many for each target. It is in no test.", r.Contenders[actual].Entries[0].Name())
	}
	return note
}
