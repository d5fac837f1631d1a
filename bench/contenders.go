package main

import (
	"errors"
	"maps"
)

type workload struct {
	name  string
	flags string // for esgpu run
	// result is the CSV column that the peers' mean result corresponds to.
	result string
}

var workloads = []workload{
	{"wide", "--algorithm fes --function rastrigin --dim 30 --boundary clip", "final"},
	{"many", "--algorithm esss --function two-peaks --start 2.3,0", "best"},
	{"cma", "--algorithm cma --function rosenbrock --dim 10", "best"},
	{"formula", "--algorithm snes --formula sum(i,(x[i]-i/n)^2*(2+sin(3*x[i]))) --dim 30 --lower -5 --upper 5", "best"},
	{"ellipsoid10", "--algorithm cma --function bbob-10 --dim 10", "best"},
	{"ellipsoid40", "--algorithm cma --function bbob-10 --dim 40", "best"},
	{"ellipsoid100", "--algorithm cma --function bbob-10 --dim 100", "best"},
}

type budget struct{ runs, generations int }

// budgets and timings are keyed by the workload's name.
type (
	budgets map[string]budget
	timings map[string]timing
)

type timing struct {
	budget      budget
	nanoseconds float64 // per evaluation
	mean        float64 // result over the runs, which shows that the same work was done
	evaluations float64 // which only esgpu reports
}

type contender struct {
	name    string
	measure func(workload, budget) (timing, error)
	budgets budgets
	best    timings
	skipped error
}

// The contenders that the targets refer to.
const (
	oneThread  = "esgpu"
	twoThreads = "esgpu, 2 threads"
	avx2       = "esgpu, ESGPU_SIMD=avx2"
	portable   = "esgpu, ESGPU_SIMD=off"
	tunedC     = "tuned C"
	numba      = "Numba"
)

// contenders gives the slowest ones budgets of about a second.
func contenders() []*contender {
	full := budgets{"wide": {50, 2500}, "many": {20000, 1000}, "cma": {500, 200}, "formula": {1000, 300}}
	// These take a large GPU some seconds, by the estimates in docs/gpu.md, which hides its start.
	large := budgets{"wide": {4000, 2500}, "many": {500_000, 2000}, "cma": {200_000, 200}, "formula": {200_000, 300}}
	ellipsoids := budgets{"ellipsoid10": {512, 500}, "ellipsoid40": {16, 3000}, "ellipsoid100": {1, 8000}}
	single := budgets{"ellipsoid10": {4, 300}, "ellipsoid40": {1, 1000}, "ellipsoid100": {1, 500}}
	all := maps.Clone(full)
	maps.Copy(all, ellipsoids)
	return []*contender{
		{name: oneThread, measure: esgpu(1, ""), budgets: all},
		{name: "esgpu, --numerics 1", measure: command("", "--backend", "cpu", "--threads", "1", "--numerics", "1"), budgets: ellipsoids},
		{name: twoThreads, measure: esgpu(2, ""), budgets: full},
		{name: avx2, measure: esgpu(1, "avx2"), budgets: full},
		{name: portable, measure: esgpu(1, "off"), budgets: budgets{"wide": {1, 2500}, "many": {200, 1000}}},
		{name: "esgpu, GPU", measure: onGPU(), budgets: large},
		{name: "evosax, GPU", measure: evosax("cuda"), budgets: budgets{"cma": {20_000, 200}, "formula": {100_000, 300}}},
		{name: "evosax, CPU", measure: evosax("cpu"), budgets: budgets{
			"cma": {100, 200}, "formula": {200, 300}, "ellipsoid10": {512, 100}, "ellipsoid40": {16, 200}, "ellipsoid100": {1, 500},
		}},
		{name: "pycma", measure: pythonPeer("cma"), budgets: single},
		{name: "modcma, less the objective", measure: pythonPeer("modcma"), budgets: single},
		{name: tunedC, measure: compiledPeer(tuned()), budgets: budgets{"wide": {20, 2500}, "many": {6400, 1000}}},
		{name: numba, measure: pythonPeer("numba"), budgets: budgets{"wide": {1, 2500}, "many": {400, 1000}}},
		{name: "NumPy", measure: pythonPeer("numpy"), budgets: budgets{"wide": {10, 100}, "many": {200, 1000}}},
		{name: "pagmo", measure: compiledPeer(withPagmo("with_pagmo")), budgets: budgets{"wide": {1, 1000}, "many": {50, 1000}}},
		{name: "DEAP", measure: pythonPeer("deap"), budgets: budgets{"wide": {1, 50}}},
	}
}

// time measures the workload once, and keeps the timing if it is the best so far.
func (c *contender) time(w workload) error {
	b, entered := c.budgets[w.name]
	if !entered || c.skipped != nil {
		return nil
	}
	t, err := c.measure(w, b.reduced())
	if errors.Is(err, errUnavailable) {
		c.skipped = err
		return nil
	}
	if err != nil {
		return err
	}
	if c.best == nil {
		c.best = timings{}
	}
	if best, ok := c.best[w.name]; !ok || t.nanoseconds < best.nanoseconds {
		c.best[w.name] = t
	}
	return nil
}

// reduced applies -scale to the runs, and to the generations once a single run is too much.
func (b budget) reduced() budget {
	runs := scaled(b.runs)
	return budget{runs, min(b.generations, max(1, scaled(b.runs*b.generations)/runs))}
}

func scaled(n int) int { return max(1, int(float64(n)**scale)) }
