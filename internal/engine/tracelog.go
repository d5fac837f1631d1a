package engine

import (
	"cmp"

	"github.com/esgpu/esgpu/internal/backend"
)

// follow adds to each held run's trace the evaluations since the last call.
// It is due at least every Slots generations, and before runs are packed away.
func (e *evolution) follow() (err error) {
	p := e.job.program
	if len(p.Evaluated) == 0 {
		return nil
	}
	read := func(t backend.Tensor) []float64 {
		if !t.Present() || err != nil {
			return nil
		}
		data, readErr := e.batch.Read(t)
		if err = readErr; err != nil {
			return nil
		}
		return data.Float64s()
	}
	spent := read(p.RunState.Evaluations)
	costs, points := make([][]float64, len(p.Evaluated)), make([][]float64, len(p.Evaluated))
	for i, log := range p.Evaluated {
		if !log.First || e.followed == 0 {
			costs[i], points[i] = read(log.Cost), read(log.X)
		}
	}
	stops, readErr := e.batch.Read(p.RunState.Stop)
	if err = cmp.Or(err, readErr); err != nil {
		return err
	}
	dim, runs := e.job.problem.Dim(), len(e.held)
	for position, r := range e.held {
		if r.tracer == nil {
			r.tracer = &tracer{}
			r.Trace = &r.tracer.Trace
		}
		total, stopped := r.past.evaluations+int64(spent[position]), backend.Stop(stops.Uint32s()[position]) != backend.Running
		// A run that has stopped may still be computed, but is charged no more.
		for g := e.followed; g <= e.generation && r.tracer.count < total; g++ {
			for i, log := range p.Evaluated {
				if log.First != (g == 0) {
					continue
				}
				slot, width := int(g%int64(log.Cost.Rows)), log.Cost.Width
				for k, cost := range costs[i][(slot*runs+position)*width:][:width] {
					entry := r.tracer.add(e.job.problem, cost, stopped && r.tracer.count+1 == total)
					if entry != nil && points[i] != nil {
						entry.X = make([]float64, dim)
						for j := range entry.X {
							entry.X[j] = points[i][((slot*dim+j)*runs+position)*width+k]
						}
						if file := e.job.problem.Named; file != nil {
							file.Decode(entry.X)
						}
					}
				}
			}
		}
	}
	e.followed = e.generation + 1
	return nil
}
