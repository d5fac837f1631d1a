package plan

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/study"
)

func schemaOf(t *testing.T, blocks ...study.Settings) *study.Schema {
	t.Helper()
	p, err := New(blocks, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p.Schema()
}

// spell writes all that a configuration holds. A field that a schema drops shows here.
func spell(c *study.Configuration) string {
	flat := *c
	flat.Algorithm, flat.FunctionParams = nil, nil
	text := fmt.Sprintf("%s %+v", c.Algorithm.Name, flat)
	for _, p := range AllParams() {
		v, ok := c.Param(p.Name)
		text += fmt.Sprint(" ", v, ok)
	}
	return text
}

func TestASchemaGivesBackEveryConfiguration(t *testing.T) {
	p, err := New([]study.Settings{
		{
			Algorithms: []string{"ces", "esss"}, Functions: []string{"sphere", "michalewicz"}, Dims: []int64{2, 3},
			Seeds: []uint64{0, math.MaxUint64}, Targets: []float64{-1, 1e-300}, Params: params{"sigma": {"1", "0.1", "3"}},
		},
		{
			Label: `{"name": é`, Formula: "x1+x2", Maximize: true, Lower: []float64{-1, -2}, Upper: []float64{3, 3}, Runs: 2, FirstRun: 7,
			Algorithms: []string{"fes"}, Samples: 30, Params: params{"sigma": {"0.1..3"}, "parents": {"2", "3", "4"}},
		},
		{
			Algorithms: []string{"esss"}, Functions: []string{"two-peaks"}, Start: []float64{1}, Evaluations: []int64{100, 200},
			Params: params{algorithm.MeanTarget.Name: {"0.9"}},
		},
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	text, err := p.Schema().JSON()
	if err != nil {
		t.Fatal(err)
	}
	o, err := study.ParseSchema(text)
	if err != nil {
		t.Fatal(err)
	}
	index := 0
	for _, g := range p.Grids {
		for i := range g.Size() {
			if got, want := spell(o.Configuration(index)), spell(g.Configuration(i)); got != want {
				t.Fatalf("configuration %d:\ngot  %s\nwant %s", index, got, want)
			}
			index++
		}
	}
	if !o.Configuration(index - 1).HasMeanTarget {
		t.Error("the mean target is lost")
	}
	if again, _ := o.JSON(); string(again) != string(text) {
		t.Error("the schema is written differently the second time")
	}
}

func TestASchemaHoldsAxesNotPoints(t *testing.T) {
	s := study.Settings{Algorithms: []string{"fes"}, Functions: []string{"sphere", "ackley"}, Params: params{}}
	bare, _ := schemaOf(t, s).JSON()
	for i := range 200 {
		s.Seeds, s.Params["sigma"] = append(s.Seeds, uint64(i)), append(s.Params["sigma"], fmt.Sprint(i+1))
	}
	if text, _ := schemaOf(t, s).JSON(); len(text)-len(bare) > 8*400 {
		t.Errorf("%d bytes for 400 more values", len(text)-len(bare))
	}
}

// Stored folders depend on this recipe, which docs/results.md gives.
func TestKeyFollowsItsRecipe(t *testing.T) {
	var want uint64
	for name, v := range map[string]param.Value{
		"algorithm": {Word: "ces"}, "function": {Word: "sphere"}, "dim": {Number: 2}, "seed": {Word: "1"}, "maximize": {},
		"lower": {Word: "-100"}, "upper": {Word: "100"}, "max-generations": {Number: 5}, "max-evaluations": {Number: 1 << 53},
		"sigma": {Number: 0.5},
	} {
		hash := sha256.Sum256(append(binary.BigEndian.AppendUint64([]byte(name+"\x00"), math.Float64bits(v.Number)), v.Word...))
		want += binary.BigEndian.Uint64(hash[:])
	}
	got := schemaOf(t, study.Settings{
		Algorithms: []string{"ces"}, Functions: []string{"f1"}, Dims: []int64{2}, Generations: []int64{5},
		Params: params{"sigma": {"0.5"}, "parents": {"30"}}, Label: "any", Runs: 3, Tolerance: new(0.5), Threads: 1,
	}).Keys()
	if got[0] != want {
		t.Errorf("got %x, want %x", got[0], want)
	}
}

func TestEverySettingThatMattersChangesTheKeyAndIsNamed(t *testing.T) {
	base := func() study.Settings {
		return study.Settings{Algorithms: []string{"esss"}, Functions: []string{"bimodal"}, Generations: []int64{5}, Params: params{}}
	}
	old := schemaOf(t, base())
	for setting, change := range map[string]func(*study.Settings){
		"algorithm":   func(s *study.Settings) { s.Algorithms = []string{"ces"} },
		"function":    func(s *study.Settings) { s.Functions = []string{"two-peaks"} },
		"dim":         func(s *study.Settings) { s.Dims = []int64{7} },
		"seed":        func(s *study.Settings) { s.Seeds = []uint64{2} },
		"lower":       func(s *study.Settings) { s.Lower = []float64{-0.125} },
		"upper":       func(s *study.Settings) { s.Upper = []float64{77} },
		"start":       func(s *study.Settings) { s.Start = []float64{0} },
		"point":       func(s *study.Settings) { s.Point, s.Records = []float64{0}, true },
		"generations": func(s *study.Settings) { s.Generations = []int64{6} },
		"evaluations": func(s *study.Settings) { s.Evaluations = []int64{99} },
		"target":      func(s *study.Settings) { s.Targets = []float64{0} },
		"sigma":       func(s *study.Settings) { s.Params["sigma"] = []string{"0.7", "0.8"} },
		"h":           func(s *study.Settings) { s.Params["h"] = []string{"3.25"} },
	} {
		s := base()
		change(&s)
		changed := schemaOf(t, s)
		if slices.Contains(changed.Keys(), old.Keys()[0]) {
			t.Errorf("%s leaves the key as it was", setting)
		}
		if got, text := changed.Difference(old, 0); got != setting || !strings.Contains(text, setting) {
			t.Errorf("%s is reported as --%s: %s", setting, got, text)
		}
	}
}

// The plan keeps the first of the configurations that differ only in an idle parameter.
func TestAnIdleParameterIsNoPartOfTheKey(t *testing.T) {
	keys := func(scales ...string) []uint64 {
		return slices.Sorted(slices.Values(schemaOf(t, study.Settings{
			Algorithms: []string{"fes"}, Functions: []string{"sphere"}, Params: params{"mutation": {"gaussian", "cauchy"}, "cauchy-scale": scales},
		}).Keys()))
	}
	if a, g := keys("2", "3"), keys("3", "2"); len(a) != 3 || !slices.Equal(a, g) {
		t.Errorf("got %x and %x", a, g)
	}
}

func FuzzParseSchema(f *testing.F) {
	p, err := New([]study.Settings{{Functions: []string{"sphere"}, Params: params{"sigma": {"1", "2"}}}}, nil)
	if err != nil {
		f.Fatal(err)
	}
	text, _ := p.Schema().JSON()
	f.Add(text)
	f.Add([]byte(`{"configurations":1,"runs":1,"grids":[null,{"size":1,"axes":[null]}]}`))
	f.Fuzz(func(_ *testing.T, data []byte) {
		if o, err := study.ParseSchema(data); err == nil {
			last := len(o.Keys()) - 1
			o.Difference(o, last)
			for _, column := range o.Columns() {
				column.Value(o.Configuration(last))
			}
		}
	})
}
