package formula

import (
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/bytecode"
)

func TestVectors(t *testing.T) {
	for src, want := range map[string]float64{
		"z[i] = 2*x[i]; z[2]": 6,
		"z[i] = i; w[j] = z[n+1-j]*x[j]; w[1] + 10*w[n] + z[2]":   58,
		"z[i] = sum(j, 1, i, x[j]); sum(i, 2, n, z[i]*z[i-1])":    60,
		"s = x1 + x2; z[i] = if(i < n, x[i+1], s); prod(i, z[i])": 75,
		"u[i] = 1; v[i] = 2; w[i] = 3; u[3] + v[1]*w[2]":          7,
		"z[i] = rand(); r = rand(); 100*r + 10*z[3] + z[2]*z[2]":  321,
	} {
		p, err := compile(src, 3)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Eval([]float64{2, 3, 5}, 0, func(_ bytecode.Op, draw uint32) float64 { return float64(draw) }); got != want {
			t.Errorf("%s: got %v, want %v", src, got, want)
		}
	}
}

func TestBadVectors(t *testing.T) {
	for src, want := range map[string]string{
		"x[i] = 1; x1":                "built in",
		"z[1] = 1; z[1]":              "one index",
		"z[i, j] = 1; 0":              "one index",
		"z[n] = 1; 0":                 "built in",
		"z[i] = z[i-1]; 0":            "unknown name",
		"z[i] = 1; z":                 "write z[...]",
		"z[i] = 1; z[4]":              "the dimension is 3",
		"z[i] = 1; sum(i, z[i+1])":    "reaches 4",
		"z[i] = x[i-1]; 0":            "reaches 0",
		"z[i] = i; x[z[1]]":           "cannot depend",
		"z[i] = 1; sum(i, z[i, i])":   "takes one index",
		"z[i] = [1, 2]; sum(i, z[i])": "needs a name",
	} {
		if _, err := compile(src, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
	}
	if _, err := Rule("z[i] = 1; z[row]", 3, 3, nil); err == nil {
		t.Error("a rule defined a vector")
	}
}

func TestGivenTables(t *testing.T) {
	f, err := ParseWith("sum(k, 1, rows, w[k]*sum(j, A[k, j]*x[j])) + A[2, n] + w", []string{"rows"}, Table{Name: "w"}, Table{Name: "A", Matrix: true})
	if err != nil {
		t.Fatal(err)
	}
	tables := [][]float64{{1, 10, 100}, {1, 2, 3, 4, 5, 6}}
	p, err := f.CompileWith(2, []float64{3}, tables)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := p.Eval([]float64{1, -2}, 0, nil), -3-50-700+4+1.0; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := f.CompileWith(3, []float64{3}, tables); err == nil || !strings.Contains(err.Error(), "ends at 2") {
		t.Errorf("a third row of three columns: %v", err)
	}
}
