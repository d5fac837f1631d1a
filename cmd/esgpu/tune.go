package main

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/table"
	"github.com/esgpu/esgpu/internal/tune"
)

func tuneCommand() *cli.Command {
	const group = "Tuning"
	// The races choose these themselves.
	flags := slices.DeleteFunc(studyFlags(), func(f cli.Flag) bool {
		return slices.Contains([]string{"runs", "first-run", "samples", "sampling"}, f.Names()[0])
	})
	return &cli.Command{
		Name:      "tune",
		Usage:     "find good settings of an algorithm by racing, and test them on fresh runs",
		ArgsUsage: "[STUDY.toml]",
		Description: `Tunes the algorithm and each parameter that the study gives a list or an interval, across all its
problems. Flags override the file or take its place, and the same command again resumes. Examples:
   esgpu tune study.toml --out tuned --budget 5000
   esgpu tune --algorithm de --function rastrigin --dim 5 --crossover-rate 0..1 --out tuned --budget 500`,
		Flags: append(flags,
			textFlag(group, "budget", "do at most so many `RUNS` in all", ""),
			textFlag(group, "validation", "spend so many `RUNS` of the budget on testing the result", "a tenth"),
			offering(textFlag(group, "measure", "`NAME` of the score: error, for its logarithm, or rank", "error if every optimum is known"), tune.Measures...),
			textFlag("Output", "out", "keep the races and the result in the folder `DIR`", ""),
			offering(textFlag("Output", "format", "`NAME`: table or csv", "table"), "table", "csv"),
		),
		Action: tuneStudy,
	}
}

func tuneStudy(c *cli.Context) error {
	blocks, err := readStudy(c, c.NumFlags() > 0)
	if err != nil {
		return err
	}
	r := &reader{context: c}
	dir, format, budget, validation := r.folder(), r.oneOf("format", "table", "csv"), single(r, "budget", whole), single(r, "validation", whole)
	options := tune.Options{Measure: tune.Measure(r.text("measure")), Sweep: r.sweepOptions()}
	switch {
	case dir == "":
		r.refuse("out", "give the folder for the races and their result")
	case budget == nil:
		r.refuse("budget", "give the number of runs to spend, such as 5000")
	case validation != nil && *validation < 1:
		r.refuse("validation", "must be at least 1")
	}
	if r.err != nil {
		return r.err
	}
	options.Budget, options.Validation = *budget, *cmp.Or(validation, new(int64))
	bar, say := watch(c, &blocks[0], &options.Sweep, "racing")
	defer bar.clear()
	saving.RLock()
	defer saving.RUnlock()
	outcome, err := tune.Run(c.Context, dir, blocks, options)
	switch {
	case errors.Is(err, tune.ErrTimeLimit):
		say("the time limit has passed: the races so far are stored in %s; repeat the command to go on", dir)
		return nil
	case interrupted(c.Context, err):
		say("the races so far are stored in %s; repeat the command to go on", dir)
	}
	if err != nil {
		return err
	}
	say("wrote %s; `esgpu report %s` compares the fresh runs in full", filepath.Join(dir, tune.EliteFile), filepath.Join(dir, results.ValidationFolder))
	text := table.Wrap(outcome.Finding()) + "\n" + outcome.Table().Text()
	if _, csv := table.File("csv"); format == "csv" {
		say("%s", outcome.Finding())
		text = csv(outcome.Table())
	}
	_, err = io.WriteString(c.App.Writer, text)
	return err
}
