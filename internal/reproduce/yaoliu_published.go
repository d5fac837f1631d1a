package reproduce

import (
	"fmt"
	"math"
	"strings"

	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/table"
)

// match is our mean and a published one, both as distances from the optimum.
type match struct {
	function     string
	ours, theirs float64
	// variance is that of the logarithm of their ratio.
	variance float64
	runs     int
}

// matches returns those that are evidence. It leaves out f14 to f23, whose figures are rounded
// more coarsely than their distances from the optimum, and a published 0, which has no ratio.
func (s suite) matches(algorithm string) (all []match) {
	for _, function := range yao(1, 13) {
		e := s.on(function, algorithm)
		p, ok := s.figures.evidence(function, algorithm)
		final, optimum := e.Values(analysis.Final), e.Configuration().Optimum
		if ours, theirs := mean(final)-optimum, p.mean-optimum; ok && theirs > 0 {
			a, b := standardError(final)/ours, p.sd/math.Sqrt(publishedRuns)/theirs
			all = append(all, match{function, ours, theirs, a*a + b*b, len(final)})
		}
	}
	return all
}

func (s suite) agreement(o *Outcome, algorithm string) {
	o.claim(fmt.Sprintf("%s ends within a factor of 2 of its published means (those read, of f1 to f13).", strings.ToUpper(algorithm)),
		"t tests of the log ratio of the two means' distances from the optimum, with the sampling error of both. A published 0 has no ratio, and is left out.", every,
		each(s.matches(algorithm), func(m match) check {
			return within(m.function, against(m.ours, m.theirs)+" (read)", m.runs, math.Log(m.ours/m.theirs), math.Sqrt(m.variance), -math.Ln2, math.Ln2)
		})...)
}

func (s suite) table(title string, functions []string) page.Table {
	t := newTable(title, title+": the last generation's best value",
		"function", "generations", "algorithm", "mean", "sd", "published", "its sd", "status", "t", "p")
	t.Notes = []string{fmt.Sprintf("read: seen second-hand. recalled: not seen in a source. t is paired, and negative where %s is ahead; p is not corrected.", s.fast)}
	for _, function := range functions {
		for _, algorithm := range []string{s.fast, s.classical} {
			e, p := s.on(function, algorithm), s.figures.of(function, algorithm)
			ours := e.Describe(analysis.Final)
			if _, ok := s.figures.evidence(function, algorithm); !ok && p.status == "read" {
				p.status += ", fitted"
			}
			row := []table.Cell{
				table.Text(function + " " + builtIn(function)), table.Count(int(e.Configuration().Generations)), table.Text(algorithm),
				table.Number(ours.Mean, 3), table.Number(ours.SD, 2), table.Number(p.mean, 6), table.Number(p.sd, 2), table.Text(p.status), {}, {},
			}
			if algorithm == s.fast {
				test := stats.PairedT(s.final(function, s.fast), s.final(function, s.classical))
				row[8], row[9] = table.Number(test.Statistic, 3), table.PValue(test.P)
			}
			t.Add(row...)
		}
	}
	return t
}

func scatter(es, ep suite) page.Figure {
	var series []figure.Series
	low, high := math.Inf(1), 0.0
	add := func(s suite, algorithm string) {
		dots := figure.Series{Label: algorithm, Style: len(series), Shape: figure.Dots}
		for _, m := range s.matches(algorithm) {
			dots.X, dots.Y = append(dots.X, m.theirs), append(dots.Y, m.ours)
			low, high = min(low, m.theirs), max(high, m.theirs)
		}
		series = append(series, dots)
	}
	add(es, es.fast)
	add(ep, ep.fast)
	add(ep, ep.classical)
	labels := figure.Labels{Title: "Yao and Liu's means, and ours", X: "published mean − optimum (read second-hand)", Y: "our mean − optimum"}
	return captioned("A dot for each of f1 to f13 whose figure was read, except the fitted one and those of 0. On the line the two agree.",
		figure.Lines(labels, figure.Log, figure.Log, append(series, diagonal(low, high))...))
}

func (all publications) origins() page.Section {
	t := newTable("published", "Where each figure comes from", "function", "algorithm", "status", "source")
	for _, function := range yao(1, 23) {
		for _, algorithm := range []string{"fes", "ces", "fep", "cep"} {
			p := all.of(function, algorithm)
			t.Add(table.Text(function), table.Text(algorithm), table.Text(p.status), table.Text(p.source))
		}
	}
	return page.Section{Title: "The published figures", Details: []page.Table{t}}
}
