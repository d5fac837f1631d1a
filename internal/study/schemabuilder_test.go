package study

import (
	"errors"
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/esgpu/esgpu/internal/param"
)

func TestAnAxisLearnsAnySequence(t *testing.T) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		var sequence []float64
		repeat := rapid.IntRange(1, 4).Draw(t, "repeat")
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 2), 1, 20).Draw(t, "values") {
			sequence = append(sequence, slices.Repeat([]float64{float64(n)}, repeat)...)
		}
		var a Axis
		for i, x := range sequence {
			if i == 0 || a.at(i).Number != x {
				a.learn(i, param.Value{Number: x})
			}
		}
		for i, x := range sequence {
			if a.at(i).Number != x {
				t.Fatalf("%v every %d is wrong at %d", a.Values, a.Repeat, i)
			}
		}
	})
}
