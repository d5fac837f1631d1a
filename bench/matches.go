package main

// A match is one of our algorithms and the peers that have the same settings.
type match struct {
	name       string
	flags      string // for esgpu run
	population int
	peers      []entrant
}

const (
	deFlags  = "--algorithm de --differential-weight 0.7 --crossover-rate 0.9 --boundary redraw "
	psoFlags = "--algorithm pso --inertia 0.7298 --cognitive 1.49618 --social 1.49618 --velocity-limit 0.5 --boundary clip "
)

var matches = []match{
	{"de rand", deFlags + "--base rand", 50, pagmo("de-rand")},
	{"de best", deFlags + "--base best", 50, pagmo("de-best")},
	{"de current-to-best", deFlags + "--base current-to-best", 50, pagmo("de-current-to-best")},
	{"jde", "--algorithm jde --boundary redraw", 50, pagmo("sade")},
	{"pso global", psoFlags + "--neighbourhood global", 40, pagmo("pso_gen-global", "pso-global")},
	{"pso ring", psoFlags + "--neighbourhood ring --neighbours 2", 40, pagmo("pso_gen-ring", "pso-ring")},
}
