package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"ces", "fes", "rastrigin", "rosenbrock", "n"}
	for name, want := range map[string]string{
		"rastrign": `; did you mean "rastrigin"?`,
		"FES":      `; did you mean "fes"?`,
		"rosen":    `; did you mean "rosenbrock"?`,
		"banana":   "",
		"y":        "",
		"":         "",
	} {
		if got := Hint(name, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", name, got, want)
		}
	}
}
