package fit

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

func options(t testing.TB, model string, parameters ...string) Options {
	t.Helper()
	o := Options{Model: model, Loss: Loss{Name: Squares}, SearchRows: DefaultSearchRows}
	for _, text := range parameters {
		b, err := ParseParameter(text)
		if err != nil {
			t.Fatal(err)
		}
		o.Parameters = append(o.Parameters, b)
	}
	return o
}

func load(o Options, data string) (*Problem, error) {
	p, err := New(o)
	if err != nil {
		return nil, err
	}
	return p, p.Read("data", []byte(data))
}

func attempt(t testing.TB, o Options, data string, s study.Settings) (*Result, error) {
	p, err := load(o, data)
	if err != nil {
		return nil, err
	}
	s.Backend = "cpu"
	if s, err = p.Search(s); err != nil {
		return nil, err
	}
	planned, err := engine.New(s)
	if err != nil {
		return nil, err
	}
	var runs Runs
	if err := planned.Stream(t.Context(), func(r *study.Result) error { runs.Add(r); return nil }, nil); err != nil {
		return nil, err
	}
	return p.Conclude(t.Context(), &runs, 0)
}

var brief = study.Settings{Runs: 4, Evaluations: []int64{600}}

func solve(t testing.TB, o Options, data string, s study.Settings) *Result {
	t.Helper()
	r, err := attempt(t, o, data, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}
