package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/datafile"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/fit"
	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/sweep"
	"github.com/esgpu/esgpu/internal/textfile"
)

func fitCommand() *cli.Command {
	return &cli.Command{
		Name:      "fit",
		Usage:     "fit a model to a table of data, by a global search and a local polish",
		ArgsUsage: "DATA.csv",
		Description: `Each name in the model is a --param or a column. The data may also be an .xlsx workbook, or - for standard input.

Examples:
   esgpu fit data.csv --model 'y = b1*(1-exp(-b2*x))' --param b1=0:1000 --param b2=0:1
   esgpu fit data.csv --model 'log(rate) = a - b/T' --param a=-50:50 --param b=log:1:1e5 --plot fit.png`,
		Flags:  fitFlags(),
		Action: fitData,
	}
}

func fitData(c *cli.Context) error {
	if err := oneArgument(c, "give a data file, as in `%s DATA.csv`, or - for standard input"); err != nil {
		return err
	}
	r := &reader{context: c}
	options := r.fitOptions()
	settings, format, plots := r.searchSettings(options.Parameters), r.oneOf("format", "table", "json"), r.fitPlots()
	dir, sweeping := r.folder(), r.sweepOptions()
	sharded := sweeping.Shard.Count > 1
	if dir == "" && r.text("shard") != "" {
		r.refuse("shard", "needs --out")
	} else if sharded && (r.text("format") != "" || plots != [2]string{}) {
		r.refuse("shard", "a shard prints and plots no fit; once all are done, repeat the command without --shard")
	}
	if r.err != nil {
		return r.err
	}
	problem, err := readFit(c, options)
	if err != nil {
		return err
	}
	if settings, err = problem.Search(settings); err != nil {
		return err
	}
	var runs fit.Runs
	var paused []study.Result
	if dir == "" && !c.Bool("dry-run") {
		err = search(c, settings, &runs)
	} else if _, paused, err = store(c, dir, []study.Settings{settings}, sweeping); err != nil || sharded || c.Bool("dry-run") {
		return inFitTerms(err, dir)
	} else {
		err = storedRuns(dir, paused, &runs)
	}
	if err != nil {
		return err
	}
	result, err := problem.Conclude(c.Context, &runs, settings.Threads)
	if err != nil {
		return err
	}
	err = printFit(c.App.Writer, format, problem, result)
	for _, warning := range result.Warnings {
		note(c.App.ErrWriter, "warning: %s", warning)
	}
	return cmp.Or(err, plotFit(plots, problem, result))
}

func readFit(c *cli.Context, options fit.Options) (*fit.Problem, error) {
	problem, err := fit.New(options)
	if err != nil {
		return nil, err
	}
	var data []byte
	file := c.Args().First()
	if file == "-" {
		file = "standard input"
		data, err = io.ReadAll(io.LimitReader(c.App.Reader, datafile.MaxBytes+1))
	} else {
		data, err = textfile.Read(file, datafile.MaxBytes)
	}
	if err != nil {
		return nil, &study.InputError{Err: err}
	}
	err = problem.Read(file, data)
	if problem.Table != nil {
		for _, text := range problem.Table.Notes {
			note(c.App.ErrWriter, "%s", text)
		}
	}
	return problem, err
}

func search(c *cli.Context, settings study.Settings, runs *fit.Runs) (err error) {
	bar, _ := watch(c, &settings, &sweep.Options{}, "running")
	defer bar.clear()
	planned, err := engine.New(settings)
	if err != nil {
		return err
	}
	var done output.Failures
	defer func() {
		if bar.clear(); err == nil {
			noteTimeLimit(c.App.ErrWriter, done.Cut, planned.TotalRuns-done.All)
		}
	}()
	return planned.Stream(c.Context, func(r *study.Result) error {
		done.Count(r)
		runs.Add(r)
		return nil
	}, func(fraction float64) error {
		bar.show(fraction)
		return nil
	})
}

func storedRuns(dir string, paused []study.Result, runs *fit.Runs) error {
	folder, err := results.Open(dir)
	if err != nil {
		return err
	}
	for r, err := range storedAndPaused(folder, results.Point, paused) {
		if err != nil {
			return err
		}
		runs.Add(r)
	}
	return nil
}

// inFitTerms rewords a folder's refusal, where that names a flag that fit does not have.
func inFitTerms(err error, dir string) error {
	if refusal, ok := errors.AsType[*study.InputError](err); ok {
		switch refusal.Setting {
		case "function":
			return study.Refuse("out", "%s holds runs on other data, or with another model, parameters, loss, weights or --search-rows; choose another folder", dir)
		case "lower", "upper":
			return &study.InputError{Setting: "param", Err: refusal.Err}
		}
	}
	return err
}
