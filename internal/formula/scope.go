package formula

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/suggest"
)

// binding gives a name its meaning, and links to the names defined before it.
type binding struct {
	name     string
	value    *node
	table    *table
	function *statement
	used     bool
	outer    *binding
}

func (b *binding) find(name string) *binding {
	for ; b != nil; b = b.outer {
		if b.name == name {
			return b
		}
	}
	return nil
}

// bind defines a name that the formula is given.
func (r *resolver) bind(name string, value *node) *binding {
	r.requireNew(&expr{text: name})
	r.scope = &binding{name: name, value: value, outer: r.scope}
	return r.scope
}

func (r *resolver) requireNew(name *expr) {
	if r.reserved(name.text) {
		fail(name.pos, "%q is built in; choose another name", name.text)
	}
	if r.scope.find(name.text) != nil {
		fail(name.pos, "%q is already defined; choose another name", name.text)
	}
}

func (r *resolver) variables() []string {
	if r.pieces {
		return []string{"pi"}
	}
	if r.rule {
		return []string{"n", "t", "pi", "e"}
	}
	return []string{"x", "n", "t", "pi", "e"}
}

// predefined reports whether a name is pi, e, t or n, and has that meaning here.
func (r *resolver) predefined(name string) bool {
	return slices.Contains(r.variables(), name) || name == "e" && r.scope.find(name) == nil
}

func (r *resolver) reserved(name string) bool {
	_, function := functions[name]
	_, coordinate := coordinateNumber(name)
	return function || coordinate && !r.rule || slices.Contains(r.variables(), name)
}

// coordinateNumber returns the K of a name xK.
func coordinateNumber(name string) (float64, bool) {
	digits, ok := strings.CutPrefix(name, "x")
	k, err := strconv.ParseUint(digits, 10, 64)
	return float64(k), ok && err == nil
}

func (r *resolver) unknown(e *expr) {
	var known []string
	if index, ok := strings.CutPrefix(strings.ToLower(e.text), "x"); ok && !r.rule {
		index = strings.TrimPrefix(index, "_")
		if _, numbered := coordinateNumber("x" + index); numbered || r.scope.find(index) != nil {
			fail(e.pos, `unknown name %q; did you mean "x[%s]"?`, e.text, index)
		}
	}
	for b := r.scope; b != nil; b = b.outer {
		if !r.pieces || b.name[0] != '_' {
			known = append(known, b.name)
		}
	}
	hint := suggest.Hint(e.text, slices.Concat(known, r.variables()))
	if e.kind == callExpr {
		known = slices.DeleteFunc(known, func(name string) bool { return r.scope.find(name).function == nil })
		hint = cmp.Or(functionHint(e.text), suggest.Hint(e.text, known), callHint(e.text))
	}
	fail(e.pos, "unknown name %q%s", e.text, hint)
}
