package algorithm_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

var blank = &algorithm.Algorithm{Name: "blank", Write: func(*algorithm.Builder) {}}

func TestRulesOfOneGenerationDrawTheirOwnNumbers(t *testing.T) {
	b := harness.New(t, blank, 1, "")
	const width = 1000
	var draws []backend.Tensor
	for range 3 {
		draws = append(draws, b.Set("draw", b.Floats(1, width), "rand()", nil))
	}
	b.Periodically(1, func() { draws = append(draws, b.Set("draw", b.Floats(1, width), "rand()", nil)) })
	b.Write(b.RunState.Target)
	b.RunFirst(0)
	for i, x := range draws {
		for _, y := range draws[:i] {
			// Five standard errors.
			if r := stat.Correlation(b.Read(x), b.Read(y), nil); !(math.Abs(r) < 5/math.Sqrt(width)) {
				t.Errorf("two rules' draws have the correlation %v", r)
			}
		}
	}
	if first := b.First[0].(backend.Compute); first.DrawsIn() != 0 {
		t.Error("a rule with no rival has left its tensor's stream, which would change released runs")
	}
}

func TestOnlyAFaultOfSizeIsBlamedOnTheDimension(t *testing.T) {
	for source, want := range map[string]struct {
		says   string
		ofSize bool
	}{
		"sigam*2":  {`the formula for step in the algorithm blank is wrong`, false},
		"sigma[n]": {"step cannot be computed at this size", true},
	} {
		b := harness.New(t, blank, 2, "")
		b.Set("step", b.PerRun(1), source, algorithm.Names{"sigma": b.PerRun(1)})
		_, blamed := errors.AsType[*algorithm.ConflictError](b.Err())
		if b.Err() == nil || !strings.Contains(b.Err().Error(), want.says) || blamed != want.ofSize {
			t.Errorf("%s: %v", source, b.Err())
		}
	}
}
