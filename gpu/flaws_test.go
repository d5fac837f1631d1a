package gpu

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/kernels"
)

var (
	ptxComment = regexp.MustCompile(`//.*`)
	ptxInexact = regexp.MustCompile(`\.(approx|ftz|full)\b`)
	// Without a rounding mode, the driver's compiler may fuse a product with a sum.
	ptxArithmetic = regexp.MustCompile(`\b(?:add|sub|mul|mad)(?:\.\w+)*\.f(?:16|32|64)\b`)
	ptxCall       = regexp.MustCompile(`\bcall(?:\.uni)?\s+(?:\([^)]*\)\s*,\s*)?([\w$%]+)`)
	// PTX's min and max drop a NaN, where lane's compare-and-select may keep it.
	// The maximum with 0 in lane.Fitness drops it too.
	ptxExtreme = regexp.MustCompile(`\b((?:min|max)\.f(?:32|64))\s[^;]*,\s*([^;,]+);`)
	// A function's head, up to the brace of a definition or the semicolon of a declaration.
	ptxHead = regexp.MustCompile(`\.(?:entry|func)\s+(?:\([^)]*\)\s*)?([\w$]+)[^{;]*([{;])`)
)

// ptxFlaws lists what would make a GPU's results differ from the CPU's, fail to
// link, or keep a thread's variables in slow memory.
func ptxFlaws(ptx string) []string {
	ptx = ptxComment.ReplaceAllString(ptx, "")
	flaws := ptxInexact.FindAllString(ptx, -1)
	for _, op := range ptxArithmetic.FindAllString(ptx, -1) {
		if !strings.Contains(op, ".rn.") {
			flaws = append(flaws, op)
		}
	}
	for _, op := range ptxExtreme.FindAllStringSubmatch(ptx, -1) {
		if op[1] != "max.f64" || op[2] != "0d0000000000000000" {
			flaws = append(flaws, op[1])
		}
	}
	defined := map[string]bool{}
	bodies := ptxHead.Split(ptx, -1)[1:]
	for i, head := range ptxHead.FindAllStringSubmatch(ptx, -1) {
		name := head[1]
		defined[name] = defined[name] || head[2] == "{"
		if strings.Contains(bodies[i], ".local") {
			flaws = append(flaws, "local memory in "+name)
		}
	}
	for _, call := range ptxCall.FindAllStringSubmatch(ptx, -1) {
		if !defined[call[1]] {
			flaws = append(flaws, "unresolved "+call[1])
		}
	}
	slices.Sort(flaws)
	return slices.Compact(flaws)
}

func TestPTX(t *testing.T) {
	for _, module := range append(variedModules(t), kernels.PTX()) {
		if !ptxHead.MatchString(module) || !ptxArithmetic.MatchString(module) {
			t.Fatal("the checks recognise no kernel or no arithmetic in the PTX")
		}
		for _, flaw := range ptxFlaws(module) {
			t.Error(flaw)
		}
	}
}

func TestPTXFlaws(t *testing.T) {
	entry := func(name, body string) string {
		return ".visible .entry " + name + "(\n\t.param .u64 p\n)\n{\n\t" + body + "\n\tret;\n}\n"
	}
	const (
		local = ".local .align 8 .b8 __local_depot0[64];"
		call  = "call.uni (retval0),\n\tsin,\n\t(\n\tparam0\n\t);"
		sin   = ".func (.param .b64 func_retval0) sin\n(\n\t.param .b64 x\n)\n"
	)
	for _, c := range []struct{ ptx, want string }{
		{entry("k", "add.rn.f64 %fd1, %fd2, %fd3; mad.lo.s32 %r1, %r2, %r3, %r4; // mul.f64"), ""},
		{entry("k", "sqrt.approx.f32 %f1, %f2;"), ".approx"},
		{entry("k", "div.full.f32 %f1, %f2, %f3;"), ".full"},
		{entry("k", "add.rn.ftz.f32 %f1, %f2, %f3;"), ".ftz"},
		{entry("k", "add.f64 %fd1, %fd2, %fd3;"), "add.f64"},
		{entry("k", "@%p1 sub.f32 %f1, %f2, %f3;"), "sub.f32"},
		{entry("k", "mul.rz.f64 %fd1, %fd2, %fd3;"), "mul.rz.f64"},
		{entry("k", "mad.f32 %f1, %f2, %f3, %f4;"), "mad.f32"},
		{".extern " + sin + ";\n" + entry("k", call), "unresolved sin"},
		{entry("k", "call.uni\n\tabort,\n\t();"), "unresolved abort"},
		{sin + ";\n" + entry("k", call) + sin + "{\n\tret;\n}\n", ""},
		{entry("k", "max.f64 %fd1, %fd2, 0d0000000000000000;"), ""},
		{entry("k", "max.f64 %fd1, %fd2, %fd3; min.f64 %fd1, %fd2, 0d0000000000000000;"), "max.f64, min.f64"},
		{entry("j", "") + entry("k", local), "local memory in k"},
		{entry("j", "") + sin + "{\n" + local + "\n}\n", "local memory in sin"},
	} {
		if got := strings.Join(ptxFlaws(c.ptx), ", "); got != c.want {
			t.Errorf("got %q, want %q, for\n%s", got, c.want, c.ptx)
		}
	}
}
