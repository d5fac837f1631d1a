package main

// A match is one of our algorithms and the peers that have the same settings.
type match struct {
	name  string
	flags string // for esgpu run
	// timed is the evaluations of a timed run.
	population, timed int
	peers             []entrant
}

const (
	deFlags  = "--algorithm de --differential-weight 0.7 --crossover-rate 0.9 --boundary redraw "
	cmaFlags = "--algorithm cma --restarts 0 --tol-fun 0 --tol-x 0 --boundary clip"
	psoFlags = "--algorithm pso --inertia 0.7298 --cognitive 1.49618 --social 1.49618 --velocity-limit 0.5 --boundary clip "
)

var matches = []match{
	{"cma", cmaFlags, 10, timedForCMA, append(pagmo("cmaes", "cmaes-clipped"), deapCMA)},
	{"de rand", deFlags + "--base rand", 50, timedEvaluations, pagmo("de-rand")},
	{"de best", deFlags + "--base best", 50, timedEvaluations, pagmo("de-best")},
	{"de current-to-best", deFlags + "--base current-to-best", 50, timedEvaluations, pagmo("de-current-to-best")},
	{"jde", "--algorithm jde --boundary redraw", 50, timedEvaluations, pagmo("sade")},
	{"pso global", psoFlags + "--neighbourhood global", 40, timedEvaluations, pagmo("pso_gen-global", "pso-global")},
	{"pso ring", psoFlags + "--neighbourhood ring --neighbours 2", 40, timedEvaluations, pagmo("pso_gen-ring", "pso-ring")},
}
