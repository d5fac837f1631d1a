package ptx

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/problem"
)

func TestEveryBuiltinHasAKernel(t *testing.T) {
	for _, f := range problem.Functions() {
		for _, dim := range []int{f.Dim, f.MinDim, 100} {
			if f.Fixed {
				dim = f.Dim
			}
			p, err := f.Compile(dim)
			if err != nil {
				t.Fatal(err)
			}
			if name, ok := Builtin(p); !ok || !strings.Contains(Module, ".entry "+name+"(") {
				t.Errorf("%s in dimension %d has no kernel; run make generate", f.Name, dim)
			}
		}
		if f.Movable() && !f.Fixed {
			p, err := f.Compile(3, 7, 0)
			if err != nil {
				t.Fatal(err)
			}
			if _, ok := Builtin(p); !ok {
				t.Errorf("%s has no kernel when it is shifted; run make generate", f.Name)
			}
		}
	}
}

func TestSizesMatchTheSources(t *testing.T) {
	text, err := os.ReadFile("../../../kernels/batch.cuh")
	if want := fmt.Sprintf("kThreads = %d, kStretch = %d;", Threads, Stretch); err != nil || !strings.Contains(string(text), want) {
		t.Errorf("batch.cuh lacks %q: %v", want, err)
	}
}
