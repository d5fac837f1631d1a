package neon

import "slices"

const (
	// V0 to V29 hold values.
	registers = 30
	scratch   = 30
	flags     = 31
)

// order returns what the roots need and no register holds yet, each value after its arguments.
func (f *function) order(roots []*value) []*value {
	var order []*value
	var visit func(*value)
	visit = func(v *value) {
		if _, held := f.held[v]; v == nil || held || slices.Contains(order, v) {
			return
		}
		// What varies goes first, so that a constant is not loaded long before its use.
		for _, varies := range []bool{true, false} {
			for _, a := range v.args {
				if a != nil && a.varies == varies {
					visit(a)
				}
			}
		}
		order = append(order, v)
	}
	for _, v := range roots {
		visit(v)
	}
	return order
}

// compute leaves the roots in registers, beside what was there, and reports whether there were enough.
func (f *function) compute(roots []*value) bool {
	order, uses := f.order(roots), map[*value]int{}
	for v := range f.held {
		uses[v]++
	}
	for _, v := range roots {
		uses[v]++
	}
	for _, v := range order {
		for _, a := range v.args {
			uses[a]++
		}
	}
	for _, v := range order {
		var args []int
		for _, a := range v.args {
			if a != nil {
				args = append(args, f.held[a])
				uses[a]--
			}
		}
		release := func(list []*value) {
			for _, a := range list {
				if uses[a] == 0 {
					delete(f.held, a)
				}
			}
		}
		// The copy of an argument that is overwritten must not land on the others.
		if !v.overwrites() {
			release(v.args[:])
		}
		r := f.vacant()
		if v.overwrites() && uses[v.args[0]] == 0 {
			r = args[0]
		}
		if r < 0 {
			return false
		}
		release(v.args[:])
		f.held[v] = r
		f.write(v, r, args)
	}
	return true
}

func (f *function) vacant() int {
	var taken [registers]bool
	for _, r := range f.held {
		taken[r] = true
	}
	return slices.Index(taken[:], false)
}

func (f *function) write(v *value, r int, args []int) {
	if v.leaf != nil {
		f.load(v.leaf, r)
		return
	}
	if v.overwrites() {
		if r != args[0] {
			f.vector(orr, r, args[0], args[0])
		}
		args = args[1:]
	}
	f.line("%s", v.word(f.LaneSize, v.shift, append([]int{r}, args...)...))
}
