package algos

import (
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
)

func TestDefaultsAreAllowedValues(t *testing.T) {
	for _, a := range algorithm.All() {
		for _, p := range a.Params {
			if got, err := p.Parse(p.Default.String()); err != nil || got != p.Default {
				t.Errorf("%s --%s: %v reads back as %v, %v", a.Name, p.Name, p.Default, got, err)
			}
		}
	}
}

func TestLookupDescribesAnAlgorithm(t *testing.T) {
	fes, err := Lookup("fes")
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]Parameter{}
	for _, p := range fes.Parameters {
		got[p.Name] = p
	}
	if p := got["parents"]; p.Default != "30" || !p.Integer || p.Min != 1 {
		t.Errorf("%+v", p)
	}
	if p := got["mutation"]; p.Default != "cauchy" || p.Numeric || !slices.Contains(p.Words, "gaussian") {
		t.Errorf("%+v", p)
	}
	if p := got["cauchy-scale"]; p.Requires != "--mutation cauchy|mixed" || !p.Numeric || p.Integer {
		t.Errorf("%+v", p)
	}
	if _, err := Lookup("fez"); err == nil || !strings.Contains(err.Error(), `"fes"`) {
		t.Errorf("got %v", err)
	}
	if all := List(); all[0].Name != "cma" || len(all) != len(algorithm.All()) {
		t.Errorf("%d algorithms, from %s on", len(all), all[0].Name)
	}
}
