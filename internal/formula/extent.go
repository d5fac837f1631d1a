package formula

// extent returns the entries along an axis, from 0, of a named table or vector.
func (r *resolver) extent(name string, axis int) int {
	if b := r.scope.find(name); b != nil && b.table != nil && axis < 2 {
		return []int{b.table.rows, b.table.columns}[axis]
	}
	return 0
}

// size resolves size(a), and size(a, 2) for the columns of a matrix.
func (r *resolver) size(e *expr) *node {
	extent := 0
	if len(e.args) == 1 && e.args[0].kind == nameExpr {
		extent = r.extent(e.args[0].text, 0)
	} else if len(e.args) == 2 && e.args[0].kind == nameExpr && e.args[1].kind == numberExpr && (e.args[1].value == 1 || e.args[1].value == 2) {
		extent = r.extent(e.args[0].text, int(e.args[1].value)-1)
	}
	if extent == 0 {
		fail(e.pos, "write size(a) for the entries of a vector or the rows of a matrix, and size(a, 2) for its columns")
	}
	return r.number(float64(extent))
}

// impliedEnd returns the size of all that a reduction's index subscripts by itself. It is 0 if there is nothing such, or several sizes.
func (r *resolver) impliedEnd(e *expr) int {
	sizes := map[int]bool{}
	var search func(*expr)
	search = func(part *expr) {
		for axis, arg := range part.args {
			if part.kind == subscriptExpr && arg.kind == nameExpr && arg.text == e.args[0].text {
				sizes[r.extent(part.text, axis)] = true
			}
			search(arg)
		}
	}
	search(e.args[len(e.args)-1])
	for size := range sizes {
		if len(sizes) == 1 {
			return size
		}
	}
	return 0
}
