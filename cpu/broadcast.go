package cpu

import "github.com/esgpu/esgpu/backend"

// A broadcast keeps a tensor's value per run spread over each run's lanes. Most
// such values are parameters, which never change.
type broadcast struct {
	doubles []float64
	singles []float32
	// These are the widths that the two rows are spread for, or 0 when they are stale.
	doubleWidth, singleWidth int
}

// broadcastLaneBytes allows for the parameters of a breeding operation.
const broadcastLaneBytes = 2*8 + 3*4

func (c *broadcast) forget() { c.doubleWidth, c.singleWidth = 0, 0 }

// doubles returns a padded row of the given width that holds each run's value of t.
func (b *batch) doubles(t backend.Tensor, width int) []float64 {
	c, n := &b.stores[t.ID].broadcast, padded(b.runs*width)
	if c.doubleWidth != width {
		if len(c.doubles) < n {
			c.doubles = aligned[float64](padded(b.room * width))
		}
		b.spread(c.doubles, b.floatsOf(t), width)
		c.doubleWidth = width
	}
	return c.doubles[:n]
}

// singles is doubles rounded to float32.
func (b *batch) singles(t backend.Tensor, width int) []float32 {
	c, n := &b.stores[t.ID].broadcast, padded(b.runs*width)
	if c.singleWidth != width {
		if len(c.singles) < n {
			c.singles = aligned[float32](padded(b.room * width))
		}
		for run, v := range b.floatsOf(t) {
			for k := range width {
				c.singles[run*width+k] = float32(v)
			}
		}
		pad(c.singles[:b.runs*width])
		c.singleWidth = width
	}
	return c.singles[:n]
}
