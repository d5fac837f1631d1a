package main

import (
	"encoding/json"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/output"
)

func statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "check a results folder, and show what is done, missing and left",
		ArgsUsage: "DIR",
		Description: `Example:
   esgpu status results`,
		Flags:  []cli.Flag{offering(textFlag("", "format", "`NAME`: table or json", "table"), "table", "json")},
		Action: status,
	}
}

func status(c *cli.Context) error {
	r := &reader{context: c}
	format := r.oneOf("format", "table", "json")
	if r.err != nil {
		return r.err
	}
	folder, err := openFolder(c)
	if err != nil {
		return err
	}
	s, err := folder.Status()
	if err != nil {
		return err
	}
	if format == "json" {
		return json.NewEncoder(c.App.Writer).Encode(s)
	}
	return output.Status(c.App.Writer, s, folder.Study)
}
