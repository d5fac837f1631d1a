package report

import (
	"strings"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/table"
)

// about gives what a reader needs to repeat the study.
func about(r *analysis.Report) page.Section {
	t := page.Table{Name: "settings", Only: page.HTML | page.Files}
	t.Caption, t.Header = "Settings", []string{"setting", "values"}
	for _, f := range r.Folder.Study.Fields() {
		if values := r.ValuesOf(f.Name); len(values) > 0 {
			t.Add(table.Text(f.Name), table.Text(strings.Join(values, ", ")))
		}
	}
	machines := collect.Partition(r.Folder.Sessions, func(s results.Session) string { return s.Build + s.Backend })
	computed := list(machines, func(s []results.Session) string { return s[0].Build + " on " + s[0].Backend })
	return page.Section{Title: "The study", Tables: []page.Table{t}, Paragraphs: []string{
		collect.Choose(computed == "", "", "Computed by "+computed+". ") +
			"A run depends only on its settings, its seed and its number, so esgpu replay can repeat any of them on any machine. " +
			"Runs with the same seed and number share their random numbers. All tests are two-sided.",
	}}
}
