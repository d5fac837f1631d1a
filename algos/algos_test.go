package algos

import (
	"testing"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
)

func TestDefaultsAreAllowedValues(t *testing.T) {
	for _, a := range All() {
		for _, p := range a.Params {
			if got, err := p.Parse(p.Default.String()); err != nil || got != p.Default {
				t.Errorf("%s --%s: %v reads back as %v, %v", a.Name, p.Name, p.Default, got, err)
			}
		}
	}
}

func TestSelfAdaptationFollowsThePaper(t *testing.T) {
	values := Values{"parents": {Number: 2}, "offspring": {Number: 4}}
	for a, cauchy := range map[*Algorithm]bool{ces: false, fes: true} {
		in, err := a.Build(backend.Problem{Objective: &bytecode.Program{Dim: 16}}, 1, values)
		if err != nil {
			t.Fatal(err)
		}
		// For 16 variables the rates are 1/√32 and 1/√8.
		op, _ := in.Program.Step[1].(backend.SelfAdapt)
		if op.Cauchy != cauchy || op.TauShared != 0.1767766953 || op.TauOwn != 0.3535533906 {
			t.Errorf("%s: %+v", a.Name, op)
		}
	}
}

func TestFloorOfZeroKeepsSigmaPositive(t *testing.T) {
	if got := sigmaFloor.Input(Value{}); got <= 0 {
		t.Errorf("got %v", got)
	}
}
