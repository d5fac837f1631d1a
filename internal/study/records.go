package study

import (
	"math"
)

// Series is one recorded quantity of a run, from generation 0 to the last.
// docs/records.md lists them. What is undefined or not finite is NaN.
type Series struct {
	Name string
	// Data is laid out [generation][row][individual]. Rows are coordinates.
	Rows, Width int
	Data        []float64
	// wider holds, in order, the generations from which restarts have raised Width.
	wider []widening
}

type widening struct{ generation, width, offset int }

// since returns the last widening at or before a generation.
func (s *Series) since(generation int) widening {
	last := widening{width: s.Width}
	for _, w := range s.wider {
		if w.generation <= generation {
			last = w
		}
	}
	return last
}

// WidthAt returns the individuals in a generation: Width, until a restart raises it.
func (s *Series) WidthAt(generation int) int { return s.since(generation).width }

// SetWidth says how many individuals there are in the generations that are appended to Data from now on.
func (s *Series) SetWidth(width int) {
	if s.WidthAt(s.Len()) != width {
		s.wider = append(s.wider, widening{s.Len(), width, len(s.Data)})
	}
}

// Len returns the number of generations.
func (s *Series) Len() int {
	w := s.since(math.MaxInt)
	return w.generation + (len(s.Data)-w.offset)/(s.Rows*w.width)
}

// At returns the values of one generation.
func (s *Series) At(generation int) []float64 {
	w := s.since(generation)
	size := s.Rows * w.width
	return s.Data[w.offset+(generation-w.generation)*size:][:size]
}

// Records holds what was recorded of a run.
type Records []Series

// Get returns the series of that name, or nil if it was not recorded.
func (r Records) Get(name string) *Series {
	for i := range r {
		if r[i].Name == name {
			return &r[i]
		}
	}
	return nil
}
