package main

import (
	"cmp"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/suggest"
	"github.com/esgpu/esgpu/study"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:  "run",
		Usage: "run algorithms on problems, many times each, and print the results",
		Description: `Every combination of the LISTs is a configuration. A LIST holds values and ranges:
0.01,0.1,1 or 1:5 or 0.1:0.5:0.1, and lin:0:1:5 or log:0.01:1:5 for five values.
A VECTOR has one number, or one for each variable.

Examples:
   esgpu run --algorithm ces,fes --function rastrigin,ackley --runs 50
   esgpu run --algorithm esss --function two-peaks --start 2.3,0 --sigma 0.05,0.1,0.2,0.4 --runs 10000
   esgpu run --formula 'sum(i, (x[i]-i)^2)' --dim 5 --lower -10 --upper 10 --format csv`,
		Flags: append(studyFlags(), dryRunFlag(),
			textFlag("Output", "format", "`NAME`: table, with a row per configuration; csv or json, with one per run", "table"),
			textFlag("Output", "records", "write the statistics of every generation of every run to the CSV `FILE`", ""),
			textFlag("Output", "populations", "write every individual of the chosen runs to the CSV `FILE`", ""),
			textFlag("Output", "population-runs", "`LIST` of the runs chosen for --populations", "the first")),
		Action: run,
	}
}

// printer writes results in one format.
type printer interface {
	add(*study.Result) error
	// flush writes whatever is ready to be shown.
	flush() error
	// finish ends the output, also when it was cut short.
	finish() error
}

func newPrinter(format string, plan *study.Plan, out io.Writer) (printer, error) {
	switch format {
	case "table":
		return newTable(plan, out), nil
	case "csv":
		return newCSV(plan, out), nil
	case "json":
		return newJSON(plan, out), nil
	}
	return nil, study.Refuse("format", "%q is not one of table|csv|json%s",
		format, suggest.Hint(format, []string{"table", "csv", "json"}))
}

func run(c *cli.Context) error {
	r := newReader(c)
	settings, format := r.settings(), cmp.Or(r.text("format"), "table")
	records, populations := r.text("records"), r.text("populations")
	settings.Records, settings.Populations = records != "", axis(r, "population-runs", whole)
	switch {
	case populations == "" && settings.Populations != nil:
		r.refuse("population-runs", "has no effect without --populations")
	case populations != "" && filepath.Clean(populations) == filepath.Clean(records):
		r.refuse("populations", "names the same file as --records")
	case populations != "" && settings.Populations == nil:
		settings.Populations = []int64{settings.FirstRun}
	}
	if r.err != nil {
		return r.err
	}
	stdout, stderr := c.App.Writer, c.App.ErrWriter
	var started bool
	// Rows that stream to the terminal would tear the bar, and show progress themselves.
	bar := newProgress(stderr, isTerminal(stderr) && (format == "table" || !isTerminal(stdout)))
	settings.Announce = func(name string) {
		started = true
		note(stderr, "running on %s", name)
	}
	settings.Warn = func(err error) {
		bar.clear()
		note(stderr, "warning: %v", err)
	}
	plan, err := study.NewPlan(settings)
	if err != nil {
		return err
	}
	out, err := newPrinter(format, plan, stdout)
	if err != nil {
		return err
	}
	if c.Bool("dry-run") {
		return dryRun(c, plan)
	}
	files, err := createRecordFiles(plan, records, populations)
	if err != nil {
		return err
	}
	var failed int64
	err = plan.Run(c.Context, func(r *study.Result) error {
		if r.Stop == backend.StopNoFiniteValue {
			failed++
		}
		return cmp.Or(files.add(r), out.add(r))
	}, func(fraction float64) error {
		bar.show(fraction)
		return out.flush()
	})
	bar.clear()
	err = cmp.Or(err, files.close())
	if !started {
		return err // without so much as a header
	}
	err = cmp.Or(err, out.finish())
	if failed > 0 {
		note(stderr, "warning: no finite value was found in %d of the runs", failed)
	}
	return err
}
