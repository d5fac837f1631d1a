package esgpu

import (
	"fmt"
	"log"

	"github.com/esgpu/esgpu/study"
)

// Problem is what to optimise.
type Problem struct {
	// Function names a built-in function. Formula is the alternative.
	Function, Formula string
	// Dim is the number of variables; 0 means the function's default, or as many as the formula names.
	Dim int
	// Maximize seeks the highest value. A built-in that is meant to be maximised always is.
	Maximize bool
	// Lower, Upper and Start have one number, or one per variable. A formula
	// needs bounds or a start; with only a start it is unbounded.
	Lower, Upper, Start []float64
}

// Options says how to optimise.
type Options struct {
	// Algorithm is a name from `esgpu list algorithms`; "" means cma.
	Algorithm string
	// Params sets the algorithm's parameters, by flag name, to numbers or strings.
	Params map[string]any
	// Seed 0 is a seed like any other. The command's default is 1.
	Seed uint64
	// Runs are numbered from FirstRun; 0 means 10 runs.
	Runs, FirstRun int64
	// Generations and Evaluations limit each run, unless 0. With neither, cma, sep-cma and snes get
	// 100,000 evaluations, and the others the function's own generations, or 1000 for a formula.
	Generations, Evaluations int64
	// Target, unless nil, stops a run that reaches it.
	Target *float64
	// Threads is the number of CPU threads; 0 means all cores.
	Threads int
	// Backend is "cpu", "cuda", or "auto" (the default), which takes a GPU for a
	// large job if there is one. Results are the same on all of them.
	Backend string
	// Device is "all", or GPU numbers such as "0,1"; "" means GPU 0.
	Device string
	// Warn is told why auto gave up on a GPU. If it is nil, package log is.
	Warn func(error)
}

func (p Problem) settings() study.Settings {
	return study.Settings{
		Functions: unlessZero(p.Function), Formula: p.Formula, Dims: unlessZero(int64(p.Dim)),
		Maximize: p.Maximize, Lower: p.Lower, Upper: p.Upper, Start: p.Start,
	}
}

func (o Options) settings(p Problem) study.Settings {
	s := p.settings()
	s.Algorithms, s.Seeds = unlessZero(o.Algorithm), []uint64{o.Seed}
	s.Runs, s.FirstRun, s.Threads = o.Runs, o.FirstRun, o.Threads
	s.Generations, s.Evaluations = unlessZero(o.Generations), unlessZero(o.Evaluations)
	s.Backend, s.Device, s.Warn = o.Backend, o.Device, o.Warn
	if s.Warn == nil {
		s.Warn = func(err error) { log.Print("esgpu: warning: ", err) }
	}
	if o.Target != nil {
		s.Targets = []float64{*o.Target}
	}
	s.Params = map[string][]string{}
	for name, value := range o.Params {
		s.Params[name] = []string{fmt.Sprint(value)}
	}
	return s
}

func unlessZero[T comparable](v T) []T {
	var zero T
	if v == zero {
		return nil
	}
	return []T{v}
}
