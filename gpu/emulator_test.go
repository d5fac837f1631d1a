package gpu

import (
	"strings"
	"testing"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/verify"
)

func TestTheEmulatorCatchesBrokenPTX(t *testing.T) {
	Emulate(t)
	intact := ptx.Module
	defer func() { ptx.Module = intact }()
	for _, edit := range []struct{ old, new, want string }{
		{"bar.sync \t0;", "", "kernel record: fault"},
		{"0f2FC90FDB", "0f2FC90FDC", "and should be"},
		{"add.rn.f32", "add.ftz.f32", "lacks add.ftz.f32"},
	} {
		ptx.Module = strings.ReplaceAll(intact, edit.old, edit.new)
		d, err := open(0)
		if err != nil {
			t.Fatal(err)
		}
		if err := verify.Quick(d); err == nil || !strings.Contains(err.Error(), edit.want) {
			t.Errorf("with %q for %q: %v", edit.new, edit.old, err)
		}
		if err := d.Close(); err != nil {
			t.Error(err)
		}
	}
}
