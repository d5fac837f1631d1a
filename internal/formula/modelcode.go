package formula

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// Row compiles one side of the model for one row. The point holds the value of each of names.
func (m *Model) Row(side int, names []string) (*bytecode.Program, error) {
	return m.compile(max(1, len(names)), nil, func(r *resolver) *node {
		for i, name := range names {
			r.bind(own+name, r.coordinate(i))
		}
		m.define(r)
		return r.value(m.sides[side])
	})
}

// Total describes an objective that sums a loss over rows of data.
type Total struct {
	// Parameters are the point's coordinates, each as its logarithm where Log says so.
	Parameters []string
	Log        []bool
	// Data holds the values of each of Columns.
	Columns []string
	Data    [][]float64
	// Scale, unless nil, multiplies each row's left side less its right. Loss is a formula in r, the result.
	Scale []float64
	Loss  string
}

// Total compiles an equation's objective. It must have a column.
func (m *Model) Total(t Total) (*bytecode.Program, error) {
	data := append(slices.Clone(t.Data), t.Scale)
	return m.compile(len(t.Parameters), data, func(r *resolver) *node {
		for i, name := range t.Parameters {
			value := r.coordinate(i)
			if t.Log[i] {
				value = r.apply(bytecode.Exp, value)
			}
			r.bind(own+name, value)
		}
		row := r.counterOver(r.number(1), r.slot(r.scope.find(tableName(0)).table.length), 0)
		entry := func(i int) *node { return r.element(r.scope.find(tableName(i)).table, []*node{row}, 0) }
		r.counters = []*node{row}
		for i, name := range t.Columns {
			r.bind(own+name, entry(i))
		}
		m.define(r)
		residual := r.apply(bytecode.Sub, r.value(m.sides[0]), r.value(m.sides[1]))
		if t.Scale != nil {
			residual = r.apply(bytecode.Mul, residual, entry(len(t.Data)))
		}
		r.bind("r", residual)
		sum := r.intern(shape{kind: reductionNode, op: bytecode.Add, args: [3]*node{row, r.formula(parse(t.Loss))}}, 0)
		sum.free = nil
		return sum
	})
}

func tableName(i int) string { return "#" + strconv.Itoa(i) }

// define leaves e its usual value, unless it is a parameter or a column.
func (m *Model) define(r *resolver) {
	if slices.Contains(m.Names, "e") && r.scope.find(own+"e") == nil {
		r.bind(own+"e", r.number(math.E))
	}
	for _, s := range m.definitions {
		r.define(s)
	}
}

func (m *Model) compile(dim int, data [][]float64, result func(*resolver) *node) (*bytecode.Program, error) {
	tables := make([]Table, len(data))
	for i := range tables {
		tables[i].Name = tableName(i)
	}
	var p *bytecode.Program
	f, err := build(m.source, nil, tables, result)
	if err == nil {
		p, err = f.CompileWith(dim, nil, data)
	}
	if e, ok := errors.AsType[*Error](err); ok {
		e.Reason = strings.NewReplacer(own, "", "x, t or noise", "a parameter or a column").Replace(e.Reason)
	}
	return p, err
}
