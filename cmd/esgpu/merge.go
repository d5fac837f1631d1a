package main

import (
	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "copy the runs of some results folders into one",
		ArgsUsage: "OUT DIR...",
		Description: `The folders must be of one study. Runs that OUT already has are not copied again.

Example:
   esgpu merge results laptop cluster`,
		Action: merge,
	}
}

func merge(c *cli.Context) error {
	if c.NArg() < 2 {
		return study.Refuse("", "give the folder to fill and then those to read, as in `%s OUT DIR...`", c.Command.HelpName)
	}
	out, stderr := c.Args().First(), c.App.ErrWriter
	merged, err := results.Merge(c.Context, out, c.Args().Tail(), func(text string) { note(stderr, "%s", text) })
	if err != nil {
		return err
	}
	state := "is complete"
	if merged.Missing > 0 {
		state = "still lacks " + output.Plural(merged.Missing, "run")
	}
	note(stderr, "copied %s and dropped %s: %s %s", output.Plural(merged.Added, "run"), output.Plural(merged.Duplicates, "duplicate"), out, state)
	return nil
}
