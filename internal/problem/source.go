package problem

import (
	"sync"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
)

// source is a formula that is parsed when it is first needed.
type source struct {
	once   sync.Once
	parsed *formula.Formula
	err    error
}

// compile must be given the same text and names each time.
func (s *source) compile(text string, params []Param, tables []table, dim int, values []float64) (*bytecode.Program, error) {
	s.once.Do(func() {
		names, declared := make([]string, len(params)), make([]formula.Table, len(tables))
		for i, p := range params {
			names[i] = p.Name
		}
		for i, t := range tables {
			declared[i] = t.Table
		}
		s.parsed, s.err = formula.ParseWith(text, names, declared...)
	})
	if s.err != nil {
		return nil, s.err
	}
	at, entries := &site{dim: dim, values: values}, make([][]float64, len(tables))
	for i, t := range tables {
		entries[i] = t.build(at)
	}
	return s.parsed.CompileWith(dim, values, entries)
}
