package de

import (
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// repairs has, for each boundary rule, what becomes of a mutant's coordinate v whose parent's is x.
var repairs = map[string]string{
	param.None:       "v",
	"clip":           "v",
	algorithm.Midway: "if(v < lower[row], (lower[row] + x[row])/2, if(v > upper[row], (upper[row] + x[row])/2, v))",
	algorithm.Redraw: "if(v < lower[row] or v > upper[row], lower[row] + rand()*(upper[row] - lower[row]), v)",
	"reflect":        "if(v < lower[row], 2*lower[row] - v, if(v > upper[row], 2*upper[row] - v, v))",
}

// generation changes nothing in a run that has stopped, since the next stage takes over what it leaves.
func (s *shade) generation() {
	progress := s.Progress()
	control := s.drawControl(progress)
	s.breed(control, progress)
	s.Evaluate(s.trials)
	gain := s.Derive("gain", s.size, "if("+algorithm.Running+" and trial < own, min(own - trial, 1e300), 0)",
		s.WhileRunning(names{"trial": s.trials.Cost, "own": s.current.Cost}))
	s.remember(control, gain)
	taken := s.Derive("taken", s.size, algorithm.Running+" and trial <= own", s.WhileRunning(names{"trial": s.trials.Cost, "own": s.current.Cost}))
	for i, t := range s.current.Parts() {
		s.Set("either", t, "if(taken, a[row], b[row])", names{"taken": taken, "a": s.trials.Parts()[i], "b": t})
	}
	s.Record(s.trials, s.current, s.size)
}

// picks returns positions from a rule.
func (s *shade) picks(name, source string, known names) tensor {
	return s.Set(name, s.KeptPicks(name, s.size), source, known)
}

// drawControl returns each individual's F and CR, drawn around those at a random place in the memory. F is
// Cauchy, and drawn again unless it is positive: that is a uniform angle from the one at which it is 0.
func (s *shade) drawControl(progress tensor) tensor {
	places, control := s.memory.Width, s.Kept("control", 2, s.size)
	place := s.picks("place", "floor(rand()*places)", names{"places": places})
	s.Do(backend.Gather{Dst: control, Src: s.memory, Picks: place})
	source := `F = min(centre(1) + 0.1*tan(zero + (1 - rand())*(pi/2 - zero)), 1)
		CR = if(centre(2) < 0, 0, min(max(centre(2) + 0.1*randn(), 0), 1))
		`
	if s.jso {
		source = "centre(k) = if(place == places - 1, 0.9, control[k]); zero = -atan(10*centre(1))\n" + source +
			"if(row == 1, min(max(F, 1e-9), if(progress < 0.6, 0.7, 1)), max(CR, if(progress < 0.25, 0.7, if(progress < 0.5, 0.6, 0))))"
	} else {
		source = "centre(k) = control[k]; zero = -atan(10*centre(1))\n" + source + "if(row == 1, max(F, 1e-9), CR)"
	}
	return s.Set("control", s.Kept("drawn control", 2, s.size), source, names{"control": control, "place": place, "places": places, "progress": progress})
}

// breed is current-to-pbest/1 with binomial crossover. The second donor may come from the archive.
func (s *shade) breed(control, progress tensor) {
	n, x := s.Dim, s.current.X
	order, positions := s.KeptPicks("order", s.size), s.Kept("positions", 1, s.size)
	s.Do(backend.Truncate{Cost: s.current.Cost, Picks: order})
	known := names{"share": s.Input("best-share"), "size": s.size, "progress": progress, "fall": 0.0, "counts": s.counts}
	pull := "F"
	if s.jso {
		known["fall"], pull = 0.5, "F*if(progress < 0.2, 0.7, if(progress < 0.4, 0.8, 1.2))"
	}
	rank := s.picks("rank", "floor(rand()*max(round(share*(1 - fall*progress)*size), 2))", known)
	s.Do(backend.Gather{Dst: s.Kept("leader", 1, s.size), Src: s.Copy(positions, order), Picks: rank})
	leader := s.picks("leader", "leader", names{"leader": s.Kept("leader", 1, s.size)})
	// The donors differ from each other and from the individual.
	known["first"] = s.picks("first_donor", "k = floor(rand()*(size - 1)); k + (k >= individual)", names{"size": s.size})
	second := s.picks("second_donor", `drawn = floor(rand()*(size + counts[1] - 2)); k = drawn + (drawn >= min(individual, first))
		k + (k >= max(individual, first))`, known)
	best, a, b := s.Kept("best donors", n, s.size), s.Kept("first donors", n, s.size), s.Kept("second donors", n, s.size)
	s.Do(
		backend.Gather{Dst: best, Src: x, Picks: leader},
		backend.Gather{Dst: a, Src: x, Picks: known["first"].(tensor)},
		backend.Gather{Dst: b, Src: x, More: s.archive, Picks: second},
	)
	lower, upper := s.AllLimits()
	s.Set("trials", s.trials.X, "F = control[1]; v = x[row] + "+pull+"*(best[row] - x[row]) + F*(a[row] - b[row])\n"+
		"if(rand() < control[2] or row == forced, min(max("+repairs[s.Word(algorithm.Boundary)]+", lower[row]), upper[row]), x[row])",
		names{
			"x": x, "best": best, "a": a, "b": b, "control": control, "progress": progress, "lower": lower, "upper": upper,
			"forced": s.Derive("forced", s.size, "1 + floor(rand()*n)", nil),
		})
}

// remember puts the defeated parents in the archive, and the Lehmer means of the successful F and CR, weighted by their gains, in the memory.
func (s *shade) remember(control, gain tensor) {
	greatest := s.Reduce("greatest gain", gain, backend.HighestFinite)
	sums := s.Reduce("lehmer", s.Set("lehmer_terms", s.Kept("lehmer terms", 5, s.size), `w = if(gain > 0, gain/greatest, 0)
		if(row == 1, w*control[1], if(row == 2, w*control[2], if(row == 3, w*control[1]^2, if(row == 4, w*control[2]^2, gain > 0))))`,
		names{"gain": gain, "greatest": greatest, "control": control}), backend.Mean)
	update := "learnt"
	if s.jso {
		update = "(learnt + memory[row])/2"
	}
	// As in the authors' programs, a later success ends a terminal CR.
	s.Set("memory", s.memory, "learnt = if(sums[row] > 0, sums[row + 2]/sums[row], -1)\nif(individual == counts[2] and sums[1] > 0, "+update+", memory[row])",
		names{"memory": s.memory, "sums": sums, "counts": s.counts})

	room := s.archiveSize(s.size)
	if room > 0 {
		// Random keys choose who stays if there are too many. Those that are not there get 2, and come last.
		old := s.Derive("archive_keys", room, "if(individual < counts[1], if("+algorithm.Running+", rand(), 0), 2)", s.WhileRunning(names{"counts": s.counts}))
		keys, staying, next := s.Kept("joined keys", 1, room+s.size), s.KeptPicks("staying", room), s.Kept("next archive", s.Dim, room)
		s.Do(
			backend.Join{Dst: keys, A: old, B: s.Derive("defeated_keys", s.size, "if(gain > 0, rand(), 2)", names{"gain": gain})},
			backend.Truncate{Cost: keys, Picks: staying},
			backend.Gather{Dst: next, Src: s.archive, More: s.current.X, Picks: staying},
			backend.Swap{A: s.archive, B: next},
		)
	}
	s.Set("counts", s.counts, "if(row == 1, min(counts[1] + round(sums[5]*size), room), mod(counts[2] + (sums[1] > 0), places))",
		names{"counts": s.counts, "sums": sums, "size": s.size, "room": room, "places": s.memory.Width})
}
