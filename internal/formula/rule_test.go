package formula

import (
	"fmt"
	"strings"
	"testing"
)

func TestRuleCodeDependsOnNoSize(t *testing.T) {
	const src = "sum(i, 1, k, w[i]*v[i]) + x[row]*w"
	fingerprints := map[string]bool{}
	for _, size := range []int{1, 2, 1_000_000} {
		parsedRules.Clear()
		values := make([]float64, min(size, 50))
		p, err := Rule(src, size, size, []Input{
			{Name: "w", Values: values}, {Name: "x", Rows: size}, {Name: "v", Values: values}, {Name: "k", Values: []float64{float64(len(values))}},
		})
		if err != nil {
			t.Fatal(err)
		}
		if fingerprints[fmt.Sprint(p.Code, p.Result)] = true; p.Passes() != size {
			t.Errorf("%d rows take %d passes, want one each", size, p.Passes())
		}
	}
	if len(fingerprints) != 1 {
		t.Error("the code depends on the sizes")
	}
}

func TestRuleRefusals(t *testing.T) {
	x, w := Input{Name: "x", Rows: 3}, Input{Name: "w", Values: []float64{1, 2}}
	var many []Input
	for i := range 13 {
		many = append(many, Input{Name: fmt.Sprint("x", i), Rows: 1})
	}
	for _, c := range []struct {
		src    string
		inputs []Input
		want   string
	}{
		{"x[row+1]", []Input{x}, "reaches 4, but the input ends at 3"},
		{"x[row-1]", []Input{x}, "indices start at 1"},
		{"w[row]", []Input{w}, "reaches 3, but the input ends at 2"},
		{"x[row/2]", []Input{x}, "whole number"},
		{"x[individual]", []Input{x}, "an index cannot depend"},
		{"x1", []Input{x}, `unknown name "x1"`},
		{"x[1]", nil, `unknown name "x"`},
		{"1", []Input{x, x}, "already defined"},
		{"1", []Input{{Name: "n", Rows: 1}}, "built in"},
		{"1", []Input{{Name: "a"}}, "either rows or values"},
		{"1", many, "at most 12 tensors"},
	} {
		if _, err := Rule(c.src, 3, 3, c.inputs); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.src, err, c.want)
		}
	}
}
