package engine

import (
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// wholeWork is all of a meter's work, in the units that it counts in.
const wholeWork = 1 << 60

// A meter adds up the work that runners have done. Each has a cache line of its own: they report thousands of times a second.
type meter struct {
	total  float64
	counts []paddedCount
}

type paddedCount struct {
	atomic.Int64
	_ cpu.CacheLinePad
}

func newMeter(total float64, runners int) *meter {
	return &meter{total, make([]paddedCount, runners)}
}

// of returns a runner's advance.
func (m *meter) of(runner int) func(work float64) {
	return func(work float64) { m.counts[runner].Add(int64(work / m.total * wholeWork)) }
}

func (m *meter) fraction() float64 {
	var done float64
	for i := range m.counts {
		done += float64(m.counts[i].Load())
	}
	return min(1, done/wholeWork)
}
