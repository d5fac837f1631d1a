package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A broadcast keeps a tensor's value per run spread over each run's lanes. Most
// such values are parameters, which never change.
type broadcast struct {
	doubles    spreadRow[float64]
	singles    spreadRow[float32]
	thresholds spreadRow[uint32]
}

type spreadRow[T element] struct {
	lanes []T
	// width is what the row is spread for, or 0 when it is stale.
	width int
}

// broadcastLaneBytes allows for the parameters of a breeding operation.
const broadcastLaneBytes = 2*8 + 4*4

func (c *broadcast) forget() { c.doubles.width, c.singles.width, c.thresholds.width = 0, 0, 0 }

// stale returns the padded row, and whether the caller must fill it.
func (r *spreadRow[T]) stale(b *batch, width int) (row []T, stale bool) {
	n := padded(b.runs * width)
	if len(r.lanes) < n {
		r.lanes = aligned[T](padded(b.room * width))
	}
	stale, r.width = r.width != width, width
	return r.lanes[:n], stale
}

func (r *spreadRow[T]) converted(b *batch, t backend.Tensor, width int, convert func(float64) T) []T {
	row, stale := r.stale(b, width)
	if stale {
		for run, v := range b.floatsOf(t) {
			value := convert(v)
			for k := range width {
				row[run*width+k] = value
			}
		}
		pad(row[:b.runs*width])
	}
	return row
}

// doubles returns a padded row of the given width that holds each run's value of t.
func (b *batch) doubles(t backend.Tensor, width int) []float64 {
	row, stale := b.stores[t.ID].doubles.stale(b, width)
	if stale {
		b.spread(row, b.floatsOf(t), width)
	}
	return row
}

// singles is doubles rounded to float32.
func (b *batch) singles(t backend.Tensor, width int) []float32 {
	return b.stores[t.ID].singles.converted(b, t, width, func(v float64) float32 { return float32(v) })
}

// thresholds is doubles for a probability, in the form that lane.Gate takes.
func (b *batch) thresholds(t backend.Tensor, width int) []uint32 {
	return b.stores[t.ID].thresholds.converted(b, t, width, lane.RateThreshold)
}
