package gpu

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/verify"
)

// expression draws one. Each @ in a form is another, and each # an index that is in scope.
func expression(r *rand.Rand, depth int, indices []string) string {
	forms := strings.Fields(`x[#] x[#] x[n+1-#] x1 x3 w[#] u[#] # t n 2 0.3 -7.5 pi rand() randn()`)
	if depth > 0 {
		forms = strings.Fields(`(@+@) (@+@) (@-@) (@*@) (@*@+@) (@/@) (@)^2 abs(@)^(@) (@<@) (@==@) min(@,@) max(@,@) mod(@,@) if(@<@,@,@) if(#>2,x[#-0],@)
			if(t>1,@,@) sin(@) cos(pi*@) tan(@) tanh(@) exp(-abs(@)) log(1+abs(@)) sqrt(abs(@)) atan(@) round(@) floor(@) sign(@)
			sum($,@) sum($,@) prod($,@) sum($,1,#,@) sum($,#+1,n,@)`)
	}
	form, inner := forms[r.IntN(len(forms))], indices
	if strings.Contains(form, "$") {
		inner = append(indices[:len(indices):len(indices)], fmt.Sprint("i", depth))
	}
	var b strings.Builder
	for _, c := range form {
		switch c {
		case '@':
			b.WriteString(expression(r, depth-1, inner))
		case '#':
			b.WriteString(indices[r.IntN(len(indices))])
		case '$':
			b.WriteString(inner[len(inner)-1])
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}

// randomFormula returns a case that evaluates one in a few generations.
func randomFormula(t *testing.T, seed uint64) verify.Case {
	r := rand.New(rand.NewPCG(seed, 16))
	source := "w = [3, 1, 4, 1.5]; u[k] = x[k]*w[k] - k; " + expression(r, 2+r.IntN(4), []string{"2", "n"}) + " + u[1] + w[2]"
	parsed, err := formula.Parse(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	objective, err := parsed.Compile(4)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	p := program(objective)
	x := p.TensorIn(2, backend.Float64, 4, 1+r.IntN(40))
	p.Maximize, p.First = seed%2 == 0, []backend.Op{backend.Evaluate{X: x, Cost: p.Tensor(backend.Float64, 1, x.Width)}}
	p.Step = p.First
	return verify.Case{Name: source, Program: p, Runs: 3, Generations: 2, Inputs: map[backend.Tensor]func(int) float64{
		x: drawn(seed, (*rand.Rand).NormFloat64), p.RunState.Run: func(i int) float64 { return float64(i) },
	}}
}

func TestDeviceRandomFormulas(t *testing.T) {
	d := device(t)
	for seed := range uint64(300) {
		c := randomFormula(t, seed)
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}

// longFormula returns a case with so many terms, none of which shares any work.
func longFormula(t testing.TB, terms int) verify.Case {
	var source strings.Builder
	source.WriteString("f(a, k) = sin(a*k)^1.5 + exp(x2/k); g(k) = f(x1, k) + f(x2, k + 0.5); 0")
	for i := range terms {
		fmt.Fprintf(&source, "+g(%d)", i+2)
	}
	parsed, err := formula.Parse(source.String())
	if err != nil {
		t.Fatal(err)
	}
	objective, err := parsed.Compile(2)
	if err != nil {
		t.Fatal(err)
	}
	p := program(objective)
	x := p.Tensor(backend.Float64, 2, 5)
	p.First = []backend.Op{backend.Evaluate{X: x, Cost: p.Tensor(backend.Float64, 1, x.Width)}}
	return verify.Case{Name: "a long formula", Program: p, Runs: 1, Inputs: map[backend.Tensor]func(int) float64{x: drawn(1, among(1e-3, 2e-3, 5e-3))}}
}

func TestDeviceLongFormulas(t *testing.T) {
	d, long := device(t), longFormula(t, 125)
	if err := long.Compare(d); err != nil {
		t.Error(err)
	}
	if _, err := d.Capacity(longFormula(t, 150).Program); !errors.Is(err, backend.ErrUnsuited) {
		t.Errorf("a formula that is too long gave %v", err)
	}
}
