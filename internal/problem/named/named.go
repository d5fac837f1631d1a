// Package named holds the problems of docs/problems.md: named variables, constants, a
// formula and constraints. It imports formula, bytecode, datafile, lane, suggest, textfile, tomlfile and values.
//
// The algorithms know nothing of names. They search a box of coordinates (variable), and rank its
// points by one number (rank). Some also look at the steps and at the constraints' Terms.
package named

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/textfile"
)

// Problem is a problem that has been read and checked. It must not be changed, and is safe for concurrent use.
type Problem struct {
	Name      string
	Variables []Variable
	Maximize  bool
	// Outputs names what a simulator gives for each point.
	Outputs []string
	// Optimum is NaN, and OptimumAt nil, unless the file gives them.
	Optimum   float64
	OptimumAt []float64
	// ReadsFiles says that some table came from another file.
	ReadsFiles bool
	// Warning is nil, or says what may have been misread.
	Warning error

	declarations           []declaration
	outputsLine            int
	file                   string
	constants, constraints []part
	// objective has no text if a program is to give the values.
	objective part
	tolerance float64
	// exact is set if a constraint must hold to the last bit.
	exact bool

	// search takes coordinates, and the others the variables' values. Without a formula there is only violation.
	search, value, landscape, violation, screen *bytecode.Program
	terms                                       *bytecode.Program
	equalities                                  []bool
}

// part is a formula, with the way to find its lines in the file.
type part struct {
	name, text string
	// lineOf takes a line of the text, from 1.
	lineOf func(int) int
	// entries, unless nil, are those of a table from a file.
	entries []float64
	columns int
}

func (c part) piece() formula.Piece {
	return formula.Piece{Name: c.name, Text: c.text, Entries: c.entries, Columns: c.columns}
}

// HasFormula is false for a problem that leaves its values to a program.
func (p *Problem) HasFormula() bool { return p.value != nil }

// Constrained reports whether a point within the bounds may be infeasible.
func (p *Problem) Constrained() bool { return len(p.constraints) > 0 }

// Search returns the objective over coordinates, whose value is what Rank gives.
func (p *Problem) Search() *bytecode.Program { return p.search }

// Formula returns the objective over the variables' values, whether they are feasible or not.
func (p *Problem) Formula() *bytecode.Program { return p.value }

// Landscape is Formula, but NaN where a point is infeasible.
func (p *Problem) Landscape() *bytecode.Program { return p.landscape }

// Terms returns, if there is a formula and a constraint, a rule of the coordinates. Its rows are the values of Search
// and of Formula, and then the quantities that the constraints keep from least to most. With Outputs, it is for Judge.
func (p *Problem) Terms() (rule *bytecode.Program, least, most []float64) {
	for _, equality := range p.equalities {
		if equality {
			least, most = append(least, -p.tolerance), append(most, p.tolerance)
		} else {
			least, most = append(least, math.Inf(-1)), append(most, 0)
		}
	}
	return p.terms, least, most
}

// rounding is the share of the size of its terms by which a comparison may fail: a few units in the last place.
const rounding = 0x1p-50

// Exact returns the problem as numerics version 1 has it, with no allowance for rounding.
func (p *Problem) Exact() (*Problem, error) {
	exact := *p
	exact.exact = true
	return &exact, exact.compile()
}

func (p *Problem) compile() (err error) {
	build := func(searching bool, result string) (program *bytecode.Program) {
		if err == nil {
			program, err = p.program(searching, p.constraints, result)
		}
		return program
	}
	p.violation = build(false, "_violation")
	if p.screen = p.violation; err == nil && p.Outputs != nil && p.violation.Draws() {
		return textfile.Errorf(p.file, p.outputsLine, "a problem with outputs cannot use rand() or randn(); if the simulator has noise, give --noisy")
	}
	if err == nil && p.Constrained() && p.violation.Draws() {
		return textfile.Errorf(p.file, p.constraints[0].lineOf(1), "a problem with constraints cannot use rand() or randn()")
	}
	if p.objective.text != "" {
		p.value, p.search = build(false, "_value"), build(true, p.rankFormula())
		p.landscape = build(false, "if(_violation == 0, _value, 0/0)")
	}
	if err == nil && p.objective.text != "" && p.Constrained() {
		pieces, parts := p.pieces(p.Outputs == nil, p.constraints, p.rankFormula())
		p.terms, p.equalities, err = formula.CompileTerms(pieces, len(p.Variables)+len(p.Outputs), "_result", "_value")
		err = p.locate(err, parts)
	}
	if err == nil && p.Outputs != nil {
		err = p.compileScreen()
	}
	return err
}

// pieces returns those of a result, and the part of the file that each comes from. The result may use _value,
// _violation, and _1, _2, … for each constraint's excess.
func (p *Problem) pieces(searching bool, constraints []part, result string) (pieces []formula.Piece, parts []part) {
	allowance := rounding
	if p.exact {
		allowance = 0
	}
	add := func(from part, piece formula.Piece) { parts, pieces = append(parts, from), append(pieces, piece) }
	for _, c := range p.constants {
		add(c, c.piece())
	}
	at := func(line int) part { return part{lineOf: func(int) int { return line }} }
	for _, d := range p.declarations {
		entries := p.entries(d)
		v := &entries[0]
		variable := &formula.Variable{First: d.first, Rows: d.rows, Columns: d.columns, Whole: v.whole(), Choices: v.Values, Names: v.Names}
		for _, entry := range entries {
			variable.Lower, variable.Upper = append(variable.Lower, entry.Lower), append(variable.Upper, entry.Upper)
		}
		piece := formula.Piece{Name: d.name, Text: "_", Variable: variable}
		if searching && v.Values != nil && v.Names == nil {
			add(at(d.line), formula.Piece{Name: "_values_" + d.name, Entries: v.sorted})
			piece.Text = fmt.Sprintf("_values_%s[min(max(round(_), 1), %d)]", d.name, len(v.sorted))
		} else if searching {
			piece.Text = v.formula()
		}
		add(at(d.line), piece)
	}
	for i, name := range p.Outputs {
		anything := &formula.Variable{First: len(p.Variables) + i, Lower: []float64{math.Inf(-1)}, Upper: []float64{math.Inf(1)}}
		add(at(p.outputsLine), formula.Piece{Name: name, Text: "_", Variable: anything})
	}
	if p.objective.text != "" {
		add(p.objective, formula.Piece{Name: "_value", Text: p.objective.text})
	}
	terms := []string{"0"}
	for i, c := range constraints {
		name := fmt.Sprint("_", i+1)
		add(c, formula.Piece{Name: name, Text: c.text, Constraint: true, Slack: p.tolerance, Rounding: allowance})
		terms = append(terms, "max("+name+", 0)")
	}
	ours := part{lineOf: parts[len(parts)-1].lineOf}
	add(ours, formula.Piece{Name: "_violation", Text: strings.Join(terms, " + ")})
	add(ours, formula.Piece{Name: "_result", Text: result})
	return pieces, parts
}

func (p *Problem) program(searching bool, constraints []part, result string) (*bytecode.Program, error) {
	pieces, parts := p.pieces(searching, constraints, result)
	program, err := formula.CompilePieces(pieces, len(p.Variables)+len(p.Outputs))
	return program, p.locate(err, parts)
}

// locate gives a mistake in one of some parts its place in the file.
func (p *Problem) locate(err error, parts []part) error {
	mistake, ok := errors.AsType[*formula.PieceError](err)
	if !ok {
		return err
	}
	at := parts[mistake.Piece]
	line := at.lineOf(mistake.Err.Line)
	if at.text == "" {
		return textfile.Errorf(p.file, line, "%s", mistake.Err.Reason)
	}
	return textfile.Errorf(p.file, line, "%s\n%s", mistake.Err.Reason, mistake.Err.Caret())
}
