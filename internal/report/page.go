// Package report puts what package analysis has found into sentences, tables and figures, and lays
// them out as a page. It imports analysis, figure, table and page.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/table"
)

// mostSections is the number of problems that get a section of their own.
const mostSections = 48

// Page lays the report out.
func Page(ctx context.Context, r *analysis.Report, title string) (*page.Page, error) {
	p := &page.Page{Title: title, Subtitle: subtitle(r), Findings: findings(r), Warnings: warnings(r)}
	started := collect.Filter(r.Problems, func(p *analysis.Problem) bool { return len(p.Ranked) > 0 })
	if len(started) > 0 {
		files := newScope(r, page.Files, started...)
		summary, cost := files.summary(), files.cost()
		summary.Caveats, cost.Caveats = p.Warnings, gaps(r)
		whole := page.Section{Tables: []page.Table{newScope(r, page.Terminal, started...).brief(), summary, cost}}
		if r.Family > 0 {
			tests := files.tests()
			tests.Caveats = p.Warnings
			whole.Tables = append(whole.Tables, tests)
		}
		p.Sections = append(p.Sections, whole)
	}
	answers, err := answers(r, started)
	if err != nil {
		return nil, err
	}
	if len(answers.Tables) > 0 {
		p.Sections = append(p.Sections, answers)
	}
	if len(started) > 1 {
		overview := overview(r)
		for i := range overview.Tables {
			overview.Tables[i].Caveats = p.Warnings
		}
		if len(started) > mostSections {
			overview.Paragraphs = []string{fmt.Sprintf("The first %d problems of %s have a section below; --only selects others.", mostSections, grouped(len(started)))}
		}
		p.Sections = append(p.Sections, overview)
	}
	for _, shown := range started[:min(len(started), mostSections)] {
		s, err := section(ctx, shown)
		if err != nil {
			return nil, err
		}
		p.Sections = append(p.Sections, s)
	}
	p.Sections = append(p.Sections, missingSection(r), about(r))
	return p, nil
}

func subtitle(r *analysis.Report) string {
	text := fmt.Sprintf("%s of %s on %s", count(r.Stored(), "run"), count(len(r.Entries()), "configuration"), count(len(r.Problems), "problem"))
	return text + collect.Choose(r.Only == "", "", ", selected by "+r.Only)
}

// section returns the tables and figures of a problem that has runs.
func section(ctx context.Context, p *analysis.Problem) (page.Section, error) {
	r := p.Report
	tables, importance := newScope(r, page.HTML, p), p.Importance()
	s := page.Section{Title: p.Name(), Tables: []page.Table{tables.summary()}, Details: []page.Table{tables.cost()}}
	if len(r.Problems) > 1 {
		s.Paragraphs = []string{strings.Join(problemFindings(p), " ")}
	}
	if len(p.Ranked) > 1 && p.Reference != nil {
		s.Details = append(s.Details, tables.tests())
	}
	curves, err := featuredCurves(ctx, p)
	if err != nil {
		return s, err
	}
	s.Figures = slices.Concat([]page.Figure{convergence(p, curves), runTimes(p, curves), boxes(p), standings(p)},
		sweeps(p, importance), []page.Figure{importanceFigure(p, importance)})
	s.Figures = collect.Filter(s.Figures, func(f page.Figure) bool { return f.Figure != nil })
	return s, nil
}

// problemFigure names a figure after its kind and its problem.
func problemFigure(p *analysis.Problem, kind, caption string, f *figure.Figure) page.Figure {
	f.Title += ": " + p.Name()
	return page.Figure{Name: kind + " " + p.Name(), Caption: caption, Figure: f}
}

func missingSection(r *analysis.Report) page.Section {
	incomplete := r.Incomplete()
	if len(incomplete) == 0 {
		return page.Section{}
	}
	t := tabulate("missing", "Configurations that lack runs", 0, incomplete, append(newScope(r, page.Terminal, r.Problems...).identity,
		column{"stored", runsColumn.cell},
		column{"missing", func(e *analysis.Entry) table.Cell { return table.Count(e.Planned - len(e.Runs)) }},
	), "Repeat the study's command to compute them.")
	return page.Section{Title: "What is missing", Tables: []page.Table{t}}
}
