package de

import (
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

func TestJDERenewsItsControlsAndKeepsThoseThatSucceed(t *testing.T) {
	const size = 20000
	b := harness.Whole(t, JDE, "population=20000", []float64{0}, []float64{1}, nil)
	op := harness.OpOf[backend.DifferentialTrial](b.Step)
	before := b.Read(op.X)
	b.Advance(1)
	trials, after, tried := b.Read(op.Trials), b.Read(op.X), b.Read(op.Control)
	kept := b.Read(harness.OpOf[backend.Compute](b.First).Dst)
	for row, c := range []struct{ first, least float64 }{{0.5, 0.1}, {0.9, 0}} {
		var renewed []float64
		for k, v := range tried[row*size:][:size] {
			if v != c.first {
				renewed = append(renewed, v)
			}
			if trials[k] > before[k] {
				v = c.first
			}
			if after[k] != min(before[k], trials[k]) || kept[row*size+k] != v {
				t.Fatalf("individual %d at %v tried %v, and is at %v with control %v, want %v", k, before[k], trials[k], after[k], kept[row*size+k], v)
			}
		}
		// The count is binomial, with a deviation of 42.
		if low, high := slices.Min(renewed), slices.Max(renewed); math.Abs(float64(len(renewed))-size/10) > 170 ||
			low < c.least || low > c.least+0.01 || high > 1 || high < 0.99 {
			t.Errorf("row %d: %d renewed, from %v to %v", row, len(renewed), low, high)
		}
	}
}
