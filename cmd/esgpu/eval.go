package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/summary"
)

func evalCommand() *cli.Command {
	var params []cli.Flag
	for _, p := range problem.AllParams() {
		params = append(params, textFlag("", p.Name, p.Help+"; a number `X`", fmt.Sprint(p.Default)))
	}
	return &cli.Command{
		Name:  "eval",
		Usage: "print the value of a function, a formula, a problem or a command at a point",
		Description: `Examples:
   esgpu eval --function rosenbrock --at 1,1
   esgpu eval --formula 'sum(i, (x[i]-i)^2)' --dim 5 --at 0`,
		Flags: append([]cli.Flag{
			textFlag("", "function", "`NAME` of a built-in function", ""),
			textFlag("", "formula", "your own `FORMULA`", ""),
			textFlag("", "problem", "problem `FILE`; with constraints, a second line says whether the point is feasible", ""),
			textFlag("", "command", "shell `COMMAND` that reads a point and prints its value", ""),
			&cli.BoolFlag{Name: "one-shot", Usage: "the command handles one point and ends", DisableDefaultText: true},
			textFlag("", "timeout", "longest `TIME` to wait for the command", "none"),
			textFlag("", "at", "the point: a `VECTOR`, or one number for every variable", ""),
			textFlag("", "dim", "`N` variables", "the length of --at; for one number, the function's own"),
			textFlag("", "seed", "seed `N` of a noisy function", fmt.Sprint(study.DefaultSeed)),
		}, params...),
		Action: eval,
	}
}

func eval(c *cli.Context) error {
	r := newReader(c)
	settings, at := r.settings(), r.vector("at")
	if r.err != nil {
		return r.err
	}
	settings.Warn = func(err error) { note(c.App.ErrWriter, "warning: %v", err) }
	value, err := engine.Eval(settings, at)
	if err != nil {
		return err
	}
	if value == 0 {
		value = 0 // not -0, as in the results of run
	}
	text := fmt.Sprintln(value)
	if p := settings.Problem; p != nil && p.Constrained() {
		text += summary.Feasibility(p, slices.Repeat(at, len(p.Variables)/len(at))) + "\n"
	}
	_, err = io.WriteString(c.App.Writer, text)
	return err
}
