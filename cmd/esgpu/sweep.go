package main

import (
	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/session"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name:      "sweep",
		Usage:     "run the study in a file, and keep its runs in a results folder; repeat the command to resume",
		ArgsUsage: "STUDY.toml",
		Description: `Flags override the file. Raising the runs, or adding values to an axis, computes only
what is new. A kill loses about 30 seconds of work at most.

Examples:
   esgpu sweep study.toml --out results
   esgpu sweep study.toml --out results --shard 3/16`,
		Flags: append(studyFlags(), outputFlags()...),
		Action: func(c *cli.Context) error {
			blocks, err := readStudy(c, session.Of(c.Context) != nil) // a client may give all the settings as flags
			if err != nil {
				return err
			}
			return keep(&reader{context: c}, blocks)
		},
	}
}
