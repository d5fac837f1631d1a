package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/fit"
	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/table"
)

func printFit(out io.Writer, format string, p *fit.Problem, r *fit.Result) error {
	if format == "json" {
		return printFitJSON(out, p, r)
	}
	t := table.Table{Header: []string{"parameter", "value", "standard error", "range"}}
	for i, b := range p.Parameters {
		bounds := fmt.Sprintf("%v to %v", b.Lower, b.Upper)
		switch {
		case b.Fixed():
			bounds = "fixed"
		case slices.Contains(r.Undetermined, b.Name):
			bounds += ", not determined"
		case slices.Contains(r.OnBound, b.Name):
			bounds += ", on its bound"
		}
		if interval, ok := r.Intervals[b.Name]; ok {
			bounds += fmt.Sprintf(", in %v at 95%%", interval)
		}
		standardError := table.Number(r.Errors[i], 2)
		if stats.Finite(r.Errors[i]) {
			standardError = table.Shown(r.Errors[i], fit.Justified(r.Errors[i], r.Errors[i]))
		}
		t.Add(table.Text(b.Name), table.Shown(r.Values[i], r.Shown[i]), standardError, table.Text(bounds))
	}
	var text strings.Builder
	line := func(name, format string, args ...any) {
		fmt.Fprintf(&text, "%-25s%s\n", name, table.OneLine(fmt.Sprintf(format, args...)))
	}
	if full := p.InFull(r); full != "" {
		line("to predict with", "%s", full)
	}
	if p.Loss.Name != fit.Squares {
		line(p.Loss.Name+" loss", "%.10g", r.Loss)
	}
	var weighted, searched, best string
	if p.Weights != "" {
		weighted = ", weighted"
	}
	if r.SearchRows < r.Rows {
		searched = fmt.Sprintf("; the search saw %d", r.SearchRows)
	}
	if r.Compared < r.Runs {
		best = "the best "
	}
	line("residual sum of squares", "%.10g%s", r.RSS, weighted)
	line("residual deviation", "%s, with %s of freedom", table.Number(r.Deviation, 6).Text, output.Plural(int64(r.Freedom), "degree"))
	line("rows", "%d used, %d with a missing value%s", r.Rows, len(p.Table.Missing), searched)
	for i, name := range p.Columns {
		if p.Counted[i] != "" {
			line("column "+name, "%s, in %s", p.ColumnHeaders[i], p.Counted[i])
		} else if p.ColumnHeaders[i] != name || name == "e" {
			line("column "+name, "%s", p.ColumnHeaders[i])
		}
	}
	line("runs that agree", "%d of %s%d", r.Agreeing, best, r.Compared)
	_, err := io.WriteString(out, t.Text()+"\n"+text.String())
	return err
}

func printFitJSON(out io.Writer, p *fit.Problem, r *fit.Result) error {
	orNull := func(x float64) any {
		if stats.Finite(x) {
			return x
		}
		return nil
	}
	values, errors, columns := map[string]any{}, map[string]any{}, map[string]string{}
	for i, b := range p.Parameters {
		values[b.Name], errors[b.Name] = r.Values[i], orNull(r.Errors[i])
	}
	counted, intervals := map[string]string{}, map[string][2]float64{}
	for i, name := range p.Columns {
		if columns[name] = p.ColumnHeaders[i]; p.Counted[i] != "" {
			counted[name] = p.Counted[i]
		}
	}
	for name, v := range r.Intervals {
		intervals[name] = [2]float64{v.Low, v.High}
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Parameters   map[string]any        `json:"parameters"`
		RSS          any                   `json:"rss"`
		Errors       map[string]any        `json:"standard_errors"`
		Deviation    any                   `json:"residual_deviation"`
		Freedom      int                   `json:"degrees_of_freedom"`
		Loss         string                `json:"loss"`
		LossValue    float64               `json:"loss_value"`
		Columns      map[string]string     `json:"columns"`
		Rows         int                   `json:"rows"`
		Missing      int                   `json:"rows_missing"`
		SearchRows   int                   `json:"rows_searched"`
		Runs         int64                 `json:"runs"`
		Compared     int64                 `json:"runs_compared"`
		Agreeing     int                   `json:"runs_agreeing"`
		OnBound      []string              `json:"on_bound"`
		Undetermined []string              `json:"undetermined"`
		Warnings     []string              `json:"warnings"`
		Intervals    map[string][2]float64 `json:"intervals,omitempty"`
		Counted      map[string]string     `json:"dates,omitempty"`
	}{
		values, orNull(r.RSS), errors, orNull(r.Deviation), r.Freedom, p.Loss.Name, r.Loss, columns,
		r.Rows, len(p.Table.Missing), r.SearchRows, r.Runs, r.Compared, r.Agreeing,
		append([]string{}, r.OnBound...), append([]string{}, r.Undetermined...), append([]string{}, r.Warnings...), intervals, counted,
	})
}

func plotFit(paths [2]string, p *fit.Problem, r *fit.Result) error {
	if paths == [2]string{} {
		return nil
	}
	curve, residuals := p.Figures(r)
	return cmp.Or(saveFigure(paths[0], curve), saveFigure(paths[1], residuals))
}

func saveFigure(path string, f *figure.Figure) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := f.Write(&content, plotFormat(path)); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
