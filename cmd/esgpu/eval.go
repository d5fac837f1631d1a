package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/problem/named"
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
	settings := r.settings()
	at := r.point(settings.Problem)
	if r.err != nil {
		return r.err
	}
	settings.Warn = func(err error) { note(c.App.ErrWriter, "warning: %v", err) }
	value, outputs, err := engine.Eval(settings, at)
	if err != nil {
		return err
	}
	if value == 0 {
		value = 0 // not -0, as in the results of run
	}
	text := fmt.Sprintln(value)
	if p := settings.Problem; p != nil && p.Constrained() {
		text += summary.Feasibility(p, append(slices.Repeat(at, len(p.Variables)/len(at)), outputs...)) + "\n"
	}
	for i, output := range outputs {
		text += fmt.Sprintln(settings.Problem.Outputs[i], "=", output)
	}
	_, err = io.WriteString(c.App.Writer, text)
	return err
}

// point reads --at, in which a problem file's choices may be given by name.
func (r *reader) point(p *named.Problem) []float64 {
	items := strings.Split(r.text("at"), ",")
	if p == nil || len(items) != len(p.Variables) || !slices.ContainsFunc(p.Variables, func(v named.Variable) bool { return v.Names != nil }) {
		return r.vector("at")
	}
	x := make([]float64, len(items))
	for i, v := range p.Variables {
		var err error
		if x[i], err = v.Position(strings.TrimSpace(items[i])); err == nil {
			continue
		} else if plain, errNumber := number(strings.TrimSpace(items[i])); errNumber == nil || v.Names == nil {
			x[i], err = plain, errNumber
		}
		if err != nil {
			r.refuse("at", "%s: %w", v.Name, err)
		}
	}
	return x
}
