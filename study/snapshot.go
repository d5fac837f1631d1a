package study

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"time"

	"github.com/esgpu/esgpu/backend"
)

// A run's state is, in little-endian words: its program's fingerprint, its time,
// its curve's values, and its share of each tensor. No backend shows in it.

var order = binary.LittleEndian

// fingerprint tells a program from one that lays the same runs out differently,
// as another build or a wider grid may.
func fingerprint(p *backend.Program) uint64 {
	h := fnv.New64a()
	text := fmt.Append(nil, p.Tensors)
	for _, op := range p.Step {
		text = fmt.Appendf(text, "%T", op)
	}
	h.Write(text)
	return h.Sum64()
}

func stateBytes(p *backend.Program, generation int64) int {
	return 8*(2+marks(generation)) + int(p.RunBytes())
}

// snapshot returns the state of each held run.
func snapshot(batch backend.Batch, j *job, held []*Result, generation int64) ([][]byte, error) {
	p := j.instance.Program
	states, size, id := make([][]byte, len(held)), stateBytes(p, generation), fingerprint(p)
	for i, r := range held {
		states[i] = order.AppendUint64(order.AppendUint64(make([]byte, 0, size), id), uint64(r.Time))
		for _, point := range r.Curve {
			states[i] = order.AppendUint64(states[i], math.Float64bits(point.Best))
		}
	}
	for _, t := range p.Tensors {
		host, err := batch.Read(t)
		if err != nil {
			return nil, err
		}
		if t.Kind == backend.Uint32 {
			for k, w := range host.Uint32s() {
				run := k / t.Width % len(held)
				states[run] = order.AppendUint32(states[run], w)
			}
			continue
		}
		for k, x := range host.Float64s() {
			run := k / t.Width % len(held)
			states[run] = order.AppendUint64(states[run], math.Float64bits(x))
		}
	}
	return states, nil
}

// restorable reports whether every state suits a job.
func restorable(j *job, states [][]byte) bool {
	size, id := stateBytes(j.instance.Program, j.generation), fingerprint(j.instance.Program)
	return !slices.ContainsFunc(states, func(s []byte) bool { return len(s) != size || order.Uint64(s) != id })
}

// restore puts the states of a job's runs into a new batch, and uses them up.
func restore(batch backend.Batch, j *job, states [][]byte) error {
	take := func(run, bytes int) []byte {
		taken := states[run][:bytes]
		states[run] = states[run][bytes:]
		return taken
	}
	for i := range j.results {
		r := &j.results[i]
		r.Time = time.Duration(order.Uint64(take(i, 16)[8:]))
		for g := int64(0); g <= j.generation; g = nextMark(g) {
			r.Curve = append(r.Curve, j.curvePoint(g, math.Float64frombits(order.Uint64(take(i, 8)))))
		}
	}
	for _, t := range j.instance.Program.Tensors {
		host := t.Host(len(states))
		if t.Kind == backend.Uint32 {
			for k, data := 0, host.Uint32s(); k < len(data); k++ {
				data[k] = order.Uint32(take(k/t.Width%len(states), 4))
			}
		} else {
			for k, data := 0, host.Float64s(); k < len(data); k++ {
				data[k] = math.Float64frombits(order.Uint64(take(k/t.Width%len(states), 8)))
			}
		}
		if err := batch.Write(t, host); err != nil {
			return err
		}
	}
	return nil
}
