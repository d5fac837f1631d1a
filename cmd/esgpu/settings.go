package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/algos"
	"github.com/esgpu/esgpu/study"
)

// studyFlags returns the flags that describe a study.
func studyFlags() []cli.Flag {
	const problem, algorithm, runs, machine = "Problem", "Algorithm", "Runs and stops", "Machine"
	flags := []cli.Flag{
		textFlag(problem, "function", "`LIST` of built-in functions; see 'esgpu list functions'", ""),
		textFlag(problem, "formula", "your own `FORMULA`, in x1, x2, … or x[i]", ""),
		textFlag(problem, "dim", "`LIST` of numbers of variables", "the function's own"),
		textFlag(problem, "lower", "`VECTOR` of lower bounds, always enforced", "the function's box"),
		textFlag(problem, "upper", "`VECTOR` of upper bounds, always enforced", "the function's box"),
		textFlag(problem, "start", "`VECTOR` to start from", "anywhere in the box"),
		textFlag(problem, "point", "`VECTOR` that impatience and the records measure distances from", "where a run starts"),
		&cli.BoolFlag{Category: problem, Name: "maximize", Usage: "seek the highest value", DisableDefaultText: true},
		textFlag(algorithm, "algorithm", "`LIST` of algorithms; see 'esgpu list algorithms'", study.DefaultAlgorithm),
		textFlag(runs, "runs", "`N` runs of each configuration", fmt.Sprint(study.DefaultRuns)),
		textFlag(runs, "first-run", "number the runs from `N`", "0"),
		textFlag(runs, "seed", "`LIST` of seeds", fmt.Sprint(study.DefaultSeed)),
		textFlag(runs, "generations", "`LIST` of limits on generations after the first",
			fmt.Sprintf("the function's own; %d for a formula", study.FormulaGenerations)),
		textFlag(runs, "evaluations", "`LIST` of limits on evaluations; lifts the default of --generations", ""),
		textFlag(runs, "target", "`LIST` of values at which a run stops and has succeeded", ""),
		textFlag(runs, "tolerance", "without a target, success is coming within `X` of the optimum",
			fmt.Sprint(study.DefaultTolerance)),
		textFlag(machine, "backend", "`NAME`: auto, cpu or cuda", "auto"),
		textFlag(machine, "device", "`GPUS` to use, such as 0,1 or all; see 'esgpu devices'", "0"),
		textFlag(machine, "threads", "`N` CPU threads", "all cores"),
	}
	for _, p := range study.AllParams() {
		usage := p.Help + "; a `LIST`"
		if p.Kind == algos.Choice {
			usage += " of " + p.Allowed()
		}
		flags = append(flags, textFlag(cmp.Or(p.Group, algorithm), p.Name, usage, cmp.Or(paramDefaults(p.Name), p.Default.String())))
	}
	return flags
}

func paramDefaults(name string) string {
	var defaults []string
	for _, a := range algos.All() {
		if p, ok := a.Param(name); ok {
			defaults = append(defaults, fmt.Sprintf("%s %v", a.Name, p.Default))
		}
	}
	return strings.Join(defaults, ", ")
}

// objective reads the flags that run and eval share.
func (r *reader) objective() study.Settings {
	return study.Settings{
		Functions: axis(r, "function", word), Formula: r.text("formula"),
		Dims: axis(r, "dim", whole), Seeds: axis(r, "seed", seed), Params: r.params(),
	}
}

// settings reads studyFlags.
func (r *reader) settings() study.Settings {
	s := r.objective()
	s.Algorithms, s.Maximize = axis(r, "algorithm", word), r.context.Bool("maximize")
	s.Lower, s.Upper, s.Start = r.vector("lower"), r.vector("upper"), r.vector("start")
	s.Generations, s.Evaluations = axis(r, "generations", whole), axis(r, "evaluations", whole)
	s.Targets, s.Tolerance = axis(r, "target", number), single(r, "tolerance", number)
	s.Backend, s.Device = r.text("backend"), r.text("device")
	if n := single(r, "runs", whole); n != nil {
		if s.Runs = *n; s.Runs == 0 {
			r.refuse("runs", "must be at least 1")
		}
	}
	if n := single(r, "first-run", whole); n != nil {
		s.FirstRun = *n
	}
	if n := single(r, "threads", whole); n != nil {
		s.Threads = int(min(*n, math.MaxInt))
	}
	s.Point = r.vector("point")
	return s
}

func (r *reader) params() map[string][]string {
	params := map[string][]string{}
	for _, p := range study.AllParams() {
		if values := axis(r, p.Name, word); values != nil {
			params[p.Name] = values
		}
	}
	return params
}
