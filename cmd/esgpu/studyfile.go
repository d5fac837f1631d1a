package main

import (
	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
)

// readStudy reads the file that is a command's one argument, with studyFlags overriding it.
func readStudy(c *cli.Context) ([]study.Settings, error) {
	if err := oneArgument(c, "give a study file, as in `%s STUDY.toml`"); err != nil {
		return nil, err
	}
	if results.IsFolder(c.Args().First()) {
		return nil, study.Refuse("", "%s is a results folder; to resume, give the study file again, as in `%s STUDY.toml --out %[1]s`", c.Args().First(), c.Command.HelpName)
	}
	r := &reader{context: c}
	overrides := r.flags()
	if r.err != nil {
		return nil, r.err
	}
	blocks, err := spec.Load(c.Args().First(), overrides)
	if guess := spec.Warning(blocks); guess != nil {
		note(c.App.ErrWriter, "warning: %v", guess)
	}
	return blocks, err
}
