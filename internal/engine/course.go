package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
)

// loadCourses writes what a stage takes from the one before.
func loadCourses(batch backend.Batch, j *job) (err error) {
	p, runs, at := j.program, len(j.runs), 0
	write := func(t backend.Tensor, of func(*run) []float64) {
		host := t.Host(runs)
		for i := range j.runs {
			own := of(&j.runs[i])
			for row := range t.Rows {
				copy(host.Float64s()[(row*runs+i)*t.Width:], own[row*t.Width:][:t.Width])
			}
		}
		err = cmp.Or(err, batch.Write(t, host))
	}
	for _, t := range p.Takes {
		write(t, func(r *run) []float64 { return r.course.Carry[at:] })
		at += t.Rows * t.Width
	}
	if p.Clock.Present() {
		write(p.Clock, func(r *run) []float64 {
			length := max(r.course.To-r.course.From, math.SmallestNonzeroFloat64)
			return []float64{(r.share(r.past.generations, r.past.evaluations) - r.course.From) / length, r.share(1, int64(p.StepEvaluations)) / length}
		})
	}
	return err
}

// A leavings is what a batch's stopped runs leave for their next stage, and their Centre if the program has one.
type leavings struct {
	tensors []backend.Tensor
	data    [][]float64
	runs    int
}

func readLeavings(batch backend.Batch, p *algorithm.Program, runs int) (l leavings, err error) {
	l.tensors, l.runs = p.Leaves, runs
	if p.Centre.Present() {
		l.tensors = append(slices.Clip(l.tensors), p.Centre)
	}
	for _, t := range l.tensors {
		host, err := batch.Read(t)
		if err != nil {
			return l, err
		}
		l.data = append(l.data, host.Float64s())
	}
	return l, nil
}

// handover starts that of the run at a position, and moves its centre on.
func (l leavings) handover(p *algorithm.Program, r *run, position int) *algorithm.Handover {
	h := &algorithm.Handover{Course: r.course}
	for i, t := range l.tensors {
		own := make([]float64, 0, t.Rows*t.Width)
		for row := range t.Rows {
			own = append(own, l.data[i][(row*l.runs+position)*t.Width:][:t.Width]...)
		}
		h.Left = append(h.Left, own)
	}
	if r.course.Carry = nil; p.Centre.Present() {
		r.earlierCentre, r.course.Centre = r.course.Centre, h.Left[len(p.Leaves)]
		h.Left = h.Left[:len(p.Leaves)]
	}
	return h
}

// courseNumbers returns the places of all that a saved state holds of a course. A run that has begun its stage needs no Carry.
func courseNumbers(c *algorithm.Course, at checkpoint) (places []*float64) {
	places = []*float64{&c.From, &c.To, &c.Until, &c.BestCost}
	lists := [][]float64{c.Ledger[:], c.Best, c.Centre}
	if at.generation() == 0 {
		lists = append(lists, c.Carry)
	}
	for _, list := range lists {
		for i := range list {
			places = append(places, &list[i])
		}
	}
	return places
}

// blankCourse has the shape of the course with which a run comes to a stage after the first.
func blankCourse(p *algorithm.Program) *algorithm.Course {
	carried := 0
	for _, t := range p.Takes {
		carried += t.Rows * t.Width
	}
	return &algorithm.Course{Best: make([]float64, p.Dim()), Centre: make([]float64, p.Centre.Rows), Carry: make([]float64, carried)}
}
