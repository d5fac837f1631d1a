package fit

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/datafile"
	"github.com/esgpu/esgpu/internal/datafile/workbook"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/textfile"
)

// Read takes the bytes of the data file. Errors are *study.InputError.
func (p *Problem) Read(file string, data []byte) (err error) {
	if p.Table, err = p.readTable(file, data); err != nil {
		return p.locate(err)
	}
	p.all.lines = p.Table.Lines
	for i, column := range p.Table.Columns {
		if column != nil {
			p.Columns, p.ColumnHeaders = append(p.Columns, p.wants[i].Name), append(p.ColumnHeaders, p.Table.Headers[i])
			p.all.columns, p.Counted = append(p.all.columns, column), append(p.Counted, p.Table.Counted[i])
		}
	}
	if !slices.ContainsFunc(p.Columns, func(name string) bool { return slices.Contains(p.model.Names, name) }) {
		return study.Refuse("model", "it names no column of the data")
	}
	for side := range p.sides {
		if p.sides[side], err = p.model.Row(side, slices.Concat(p.names(), p.Columns)); err != nil {
			return blame("model", err)
		}
	}
	if p.Weights != "" {
		if err := p.weigh(); err != nil {
			return err
		}
	}
	if n := len(p.all.lines); n < p.free() {
		return blame("", textfile.Errorf(file, 0, "%d parameters need at least as many rows, and %d can be used", p.free(), n))
	}
	if c := p.Cells; c.Unit+c.Origin+c.Order != "" && strings.Join(p.Counted, "") == "" {
		return study.Refuse("", "--date-unit, --date-origin and --date-order have no effect: no column in use has dates or times")
	}
	p.sortParameters()
	p.sample = p.all.sample(max(p.SearchRows, p.free()))
	return p.checkRows()
}

func (p *Problem) readTable(file string, data []byte) (*datafile.Table, error) {
	if p.Cells.Dates = true; !workbook.Is(data) && p.Sheet != "" {
		return nil, fmt.Errorf("--sheet has no effect: %s is no .xlsx workbook", file)
	} else if !workbook.Is(data) {
		return datafile.Parse(file, data, p.wants, p.Cells)
	}
	book, err := workbook.Open(file, data)
	if err != nil {
		return nil, err
	}
	sheets := book.Visible
	if p.Sheet != "" {
		i := slices.IndexFunc(book.Sheets, func(name string) bool { return strings.EqualFold(name, p.Sheet) })
		if number, err := strconv.Atoi(p.Sheet); i < 0 && err == nil {
			i = number - 1
		}
		if i < 0 || i >= len(book.Sheets) {
			return nil, fmt.Errorf("--sheet: %s has no sheet %q, only %q", file, p.Sheet, book.Sheets)
		}
		sheets = book.Sheets[i:][:1]
	}
	var lacking error
	for _, sheet := range sheets {
		text, err := book.Text(sheet, datafile.MaxBytes)
		if err != nil {
			return nil, err
		}
		if len(bytes.TrimSpace(text)) == 0 {
			continue
		}
		table, err := datafile.Parse(fmt.Sprintf("%s, sheet %q", file, sheet), text, p.wants, p.Cells)
		if _, absent := errors.AsType[*datafile.NoColumn](err); absent {
			lacking = cmp.Or(lacking, err)
			continue
		} else if err == nil && len(sheets) > 1 {
			table.Notes = append(table.Notes, fmt.Sprintf("%s: read the sheet %q, of %q; --sheet picks another", file, sheet, sheets))
		}
		return table, err
	}
	return nil, cmp.Or(lacking, textfile.Errorf(file, 0, "there is nothing in %q", sheets))
}

// locate shows where the user wrote a name that the data lack.
func (p *Problem) locate(err error) error {
	absent, ok := errors.AsType[*datafile.NoColumn](err)
	switch {
	case !ok:
		return blame("", err)
	case p.Headers[absent.Name] != "":
		return blame("column", err)
	case !slices.Contains(p.model.Names, absent.Name):
		return blame("weights", p.weights.Errorf(absent.Name, "%v", err))
	}
	return blame("model", fmt.Errorf("%w\n%w\nGive --param %s=LOW:HIGH if it is a parameter, or else --column %[3]s=HEADER",
		p.model.Errorf(absent.Name, "%s is neither a parameter nor a column", absent.Name), err, absent.Name))
}

// weigh leaves out the rows of weight 0, which would otherwise count as degrees of freedom.
func (p *Problem) weigh() error {
	program, err := p.weights.Row(0, p.Columns)
	if err != nil {
		return blame("weights", err)
	}
	var kept []int
	e := newEvaluator(program, 0)
	for i, line := range p.all.lines {
		w := e.value(nil, p.all, i)
		if !stats.Finite(w) || w < 0 {
			return blame("weights", textfile.Errorf(p.Table.File, line, "the weight is %v, and must be finite and at least 0", w))
		}
		if p.all.scale = append(p.all.scale, sqrt(w)); w > 0 {
			kept = append(kept, i)
		}
	}
	if dropped := len(p.all.lines) - len(kept); dropped > 0 {
		p.Table.Notes = append(p.Table.Notes, fmt.Sprintf("%s: left out %d of %d rows for a weight of 0", p.Table.File, dropped, len(p.all.lines)))
		p.all = p.all.pick(kept)
	}
	return nil
}

// checkRows refuses a row that no parameters could mend, such as log(y) where y is 0.
func (p *Problem) checkRows() error {
	var err error
	for side := range p.sides {
		if !p.varies(side) {
			err = cmp.Or(err, p.checkSide(side, make([]float64, len(p.Parameters)), ""))
		}
	}
	return err
}

func (p *Problem) checkSide(side int, b []float64, when string) error {
	e := newEvaluator(p.sides[side], 0)
	for i, line := range p.all.lines {
		if v := e.value(b, p.all, i); !stats.Finite(v) {
			return blame("model", textfile.Errorf(p.Table.File, line, "%.80s is %v in this row%s", p.model.Sides[side], v, when))
		}
	}
	return nil
}

func (p *Problem) varies(side int) bool { return reads(p.sides[side], 0, len(p.Parameters)) }

// reads reports whether a row's program uses any coordinate in [from, to).
func reads(program *bytecode.Program, from, to int) bool {
	within := func(o bytecode.Operand) bool { return o.Space == bytecode.Point && from <= int(o.At) && int(o.At) < to }
	return within(program.Result) || slices.ContainsFunc(program.Code, func(in bytecode.Instr) bool {
		return within(in.A) || within(in.B) || within(in.C)
	})
}
