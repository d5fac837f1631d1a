// Package fit turns a model and a table into a study, and the study's runs into
// parameters with standard errors. All its arithmetic gives the same bits on every
// machine. It imports study and what that imports, datafile, stats and figure.
package fit

import (
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/datafile"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/suggest"
)

const maxParameters, maxColumns = 100, 100

// Options describes a fit. Errors name each field by its flag.
type Options struct {
	Model      string
	Parameters []Parameter
	// Weights, unless empty, is a formula in the columns that multiplies each squared residual.
	Weights string
	Loss    Loss
	// Headers gives a header, or a column's number, for some of the model's names.
	Headers map[string]string
	Cells   datafile.Options
	// Sheet names one of a workbook, or gives its number. Without it, the first that has the columns is read.
	Sheet string
	// SearchRows is how many rows the global search sees, besides each column's extremes.
	SearchRows int
}

// Problem is a checked fit.
type Problem struct {
	Options
	Table *datafile.Table
	// These hold the name and the header of each column in use, and how it is Counted if it has dates or times.
	Columns, ColumnHeaders, Counted []string

	model, weights *formula.Model
	wants          []datafile.Want
	// sides take the parameters and then a row's columns.
	sides       [2]*bytecode.Program
	all, sample rows
	// linear and nonlinear are the free parameters, and start is the user's, or nil.
	linear, nonlinear []int
	start             []float64
}

// New checks what it can without the data, which Read must then be given. Errors are *study.InputError.
func New(o Options) (*Problem, error) {
	p := &Problem{Options: o, weights: &formula.Model{}}
	var err error
	if p.model, err = formula.ParseModel(o.Model, 2); err != nil {
		return nil, blame("model", err)
	}
	if o.Weights != "" {
		if p.weights, err = formula.ParseModel(o.Weights, 1); err != nil {
			return nil, blame("weights", err)
		}
	}
	if err := p.checkParameters(); err != nil {
		return nil, err
	}
	var names []string
	for _, name := range slices.Concat(p.model.Names, p.weights.Names) {
		if !slices.Contains(p.names(), name) && !slices.Contains(names, name) {
			names = append(names, name)
			p.wants = append(p.wants, datafile.Want{Name: name, Header: o.Headers[name], Optional: name == "e" && o.Headers[name] == ""})
		}
		if len(names) > maxColumns {
			return nil, study.Refuse("model", "more than %d columns", maxColumns)
		}
	}
	for name := range o.Headers {
		if !slices.Contains(names, name) {
			return nil, study.Refuse("column", "the model has no column %q%s", name, suggest.Hint(name, names))
		}
	}
	return p, nil
}

func blame(flag string, err error) error { return &study.InputError{Setting: flag, Err: err} }

func (p *Problem) names() (names []string) {
	for _, b := range p.Parameters {
		names = append(names, b.Name)
	}
	return names
}

func (p *Problem) checkParameters() error {
	if len(p.Parameters) > maxParameters {
		return study.Refuse("param", "more than %d parameters", maxParameters)
	}
	names := p.names()
	for i, name := range names {
		switch {
		case slices.Contains(names[:i], name):
			return study.Refuse("param", "%s is given twice", name)
		case slices.Contains(p.weights.Names, name):
			return blame("weights", p.weights.Errorf(name, "weights cannot depend on a parameter"))
		case !slices.Contains(p.model.Names, name):
			others := slices.DeleteFunc(slices.Clone(p.model.Names), func(n string) bool { return slices.Contains(names, n) })
			return study.Refuse("param", "the model has no parameter %q%s", name, suggest.Hint(name, others))
		}
	}
	if p.free() == 0 {
		return study.Refuse("param", "give each parameter a range, as in --param b1=0:1000")
	}
	return nil
}

func (p *Problem) free() (n int) {
	for _, b := range p.Parameters {
		if !b.Fixed() {
			n++
		}
	}
	return n
}
