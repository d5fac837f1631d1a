package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/session"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
)

// readStudy reads the file that is a command's one argument, with studyFlags overriding it. If the file is optional, they may take its place.
func readStudy(c *cli.Context, optional bool) ([]study.Settings, error) {
	if err := oneArgument(c, "give a study file, as in `%s STUDY.toml`"); err != nil && (!optional || c.NArg() > 0) {
		return nil, err
	}
	if c.NArg() > 0 && results.IsFolder(c.Args().First()) {
		return nil, study.Refuse("", "%s is a results folder; to resume, give the study file again, as in `%s STUDY.toml --out %[1]s`", c.Args().First(), c.Command.HelpName)
	}
	r := &reader{context: c}
	overrides := r.flags()
	if r.err != nil {
		return nil, r.err
	}
	load := spec.Load
	if c.NArg() == 0 {
		load = func(_ string, flags spec.Flags) ([]study.Settings, error) { return flags.Study() }
	}
	blocks, err := load(c.Args().First(), overrides)
	for i := range blocks {
		err = cmp.Or(err, session.Of(c.Context).Supply(&blocks[i]))
	}
	if guess := spec.Warning(blocks); guess != nil {
		note(c.App.ErrWriter, "warning: %v", guess)
	}
	return blocks, err
}
