package main

import (
	"io"
	"slices"

	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/table"
)

var runFormats = []string{"table", "csv", "json"}

// runFormat reads the --format of run and sweep.
func (r *reader) runFormat() string {
	if format := r.text("format"); format != "csv" && slices.Contains(table.Formats, format) {
		r.refuse("format", "for %s, keep the runs with --out DIR, and then use `esgpu report DIR --tables %[1]s`", format)
	}
	return r.oneOf("format", runFormats...)
}

// warnOfFailures says how many runs found nothing.
func warnOfFailures(stderr io.Writer, n output.Failures) {
	if n.Infeasible > 0 {
		note(stderr, "warning: no feasible point was found in %d of the runs", n.Infeasible)
	}
	if n.Valueless > 0 {
		note(stderr, "warning: no finite value was found in %d of the runs", n.Valueless)
	}
}
