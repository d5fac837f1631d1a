// Package datafile reads named columns of numbers from a table, as people and
// spreadsheets save it. docs/fit.md lists the forms. Of esgpu it imports only
// textfile and suggest.
package datafile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/textfile"
)

// Limits on a file.
const (
	MaxBytes = 128 << 20
	MaxRows  = 2_000_000

	maxRecordBytes = 256 << 10 // of a line, with those that its quoted cells join to it
	maxPreamble    = 200       // lines down to the header, blank ones aside
)

// Want asks for a column.
type Want struct {
	Name string
	// Header, unless empty, is looked for in place of Name. It may be a column's number, from 1.
	Header string
	// Optional says that the file need not have the column, and that only Name's own letter case will do.
	Optional bool
}

// Table holds the rows that have a number in every wanted column.
type Table struct {
	File string
	// Columns and Headers are in the order wanted. An optional column that the file lacks is nil.
	Columns [][]float64
	Headers []string
	// Counted says how a column of dates or times became numbers, as in "days since 2024-03-01". For others it is empty.
	Counted []string
	// Lines holds the line of each row, and Missing that of each row that lacks a value.
	Lines, Missing []int
	// Notes tell the user what was left out or guessed.
	Notes []string
}

// NoColumn is the error for a wanted column that the header lacks.
type NoColumn struct {
	Name string
	Err  error
}

func (e *NoColumn) Error() string { return e.Err.Error() }

// Options says how to read cells. Its zero value goes by what they show.
type Options struct {
	// Decimal is '.' or ','.
	Decimal byte
	// Dates allows dates and times. They are counted in a Unit, one of Units, from an Origin, which is
	// by default the earliest. Order is one of Orders.
	Dates               bool
	Unit, Origin, Order string
}

// ParseAll is Parse for every column.
func ParseAll(name string, data []byte, options Options) (*Table, error) {
	text, err := textfile.Decode(name, data, MaxBytes)
	if err != nil {
		return nil, err
	}
	// The first line that two columns of numbers follow shows how many there are. A title has only one.
	start, count := cursor{name: name, rest: text.Content, line: 1}, 1
	if h, err := findHeader(start, []Want{{Header: "1"}, {Header: "2"}}); err == nil && h.dataLine > 0 {
		count = width(h.cells)
	} else if h, err := findHeader(start, []Want{{Header: "2"}}); err == nil && h.dataLine > 0 {
		return nil, textfile.Errorf(name, h.line, "the first column is not numbers; name the columns that are wanted")
	}
	wants := make([]Want, count)
	for i := range wants {
		wants[i].Header = strconv.Itoa(i + 1)
	}
	return Parse(name, data, wants, options)
}

// Parse reads a file's bytes.
func Parse(name string, data []byte, wants []Want, options Options) (*Table, error) {
	text, err := textfile.Decode(name, data, MaxBytes)
	if err != nil {
		return nil, err
	}
	h, err := findHeader(cursor{name: name, rest: text.Content, line: 1}, wants)
	if err != nil {
		return nil, err
	}
	r := reading{header: h, options: options, Table: Table{File: name, Counted: make([]string, len(wants))}, numbers: make([]numbers, len(wants))}
	for i, at := range h.places {
		r.numbers[i] = numbers{file: name, place: at, given: options.Decimal, dates: options.Dates, order: options.Order}
		if at >= 0 {
			r.numbers[i].header = h.title(at)
		}
		r.Headers = append(r.Headers, r.numbers[i].header)
	}
	if text.Guess != nil && strings.ContainsFunc(strings.Join(r.Headers, ""), func(c rune) bool { return c > '~' }) {
		r.Notes = append(r.Notes, text.Guess.Error())
	}
	if err := r.rows(); err != nil {
		return nil, err
	}
	return &r.Table, r.finish()
}

type reading struct {
	Table
	*header
	options    Options
	numbers    []numbers
	skipped    []int
	lastIsText *bool
}

func (r *reading) rows() error {
	var cells []string
	for c, first := r.body, true; c.skipBlank(); {
		line, comment := c.line, c.atComment()
		if comment {
			c.skipLine()
			r.skipped = append(r.skipped, line)
		} else {
			var err error
			if cells, err = c.record(r.separator, cells[:0]); err != nil {
				return err
			}
			switch {
			case width(cells) == 0:
			case r.repeats(cells), first && r.isUnits(cells), isRule(cells), r.isSummary(cells, c):
				r.skipped = append(r.skipped, line)
			default:
				if first, err = false, r.row(line, cells); err != nil {
					return err
				}
			}
		}
		if len(r.Lines)+len(r.Missing)+len(r.skipped) > MaxRows {
			return textfile.Errorf(r.File, line, "more than %d rows", MaxRows)
		}
	}
	return nil
}

func (r *reading) row(line int, cells []string) error {
	cells = r.regroup(cells)
	switch has, expected := width(cells), len(r.cells); {
	case r.separator == ' ' && has != expected && (has != expected-1 || !r.endsInText()):
		return textfile.Errorf(r.File, line, "%d cells where line %d has %d, and spaces do not show which is which; "+
			"write NA for a missing value, quote text that has spaces, and start a comment with #", has, r.line, expected)
	case has > expected:
		return textfile.Errorf(r.File, line, "column %d: more cells than the %d of line %d; quote a cell that holds %q",
			expected+1, expected, r.line, r.separator)
	}
	complete := !slices.ContainsFunc(r.places, func(at int) bool { return at >= 0 && missing(cell(cells, at)) })
	for i, at := range r.places {
		if text := cell(cells, at); at >= 0 && !missing(text) {
			if err := r.numbers[i].add(line, text, complete); err != nil {
				return err
			}
		}
	}
	if complete {
		r.Lines = append(r.Lines, line)
	} else {
		r.Missing = append(r.Missing, line)
	}
	return nil
}

// endsInText reports whether the last column is unwanted and, in the first rows, holds nothing but words. A row may then lack it.
func (r *reading) endsInText() bool {
	if r.lastIsText == nil {
		last, words, others := len(r.cells)-1, 0, 0
		for c, tries := r.body, 0; tries < maxPreamble; tries++ {
			if text := cell(c.nextRow(r.separator), last); isText(text) {
				words++
			} else if text != "" {
				others++
			}
		}
		r.lastIsText = new(words > 0 && others == 0 && !slices.Contains(r.places, last))
	}
	return *r.lastIsText
}

// isSummary recognises a row such as a spreadsheet's total, at the foot of the table.
func (r *reading) isSummary(cells []string, after cursor) bool {
	const footBytes = 4096
	return len(after.rest) < footBytes && r.summarises(cells) && r.onlySummaries(after)
}

func (r *reading) summarises(cells []string) bool {
	first := slices.IndexFunc(cells, func(text string) bool { return text != "" })
	return first < 0 || slices.Contains([]string{"total", "totals", "grandtotal", "sum", "mean", "average"}, letters(cells[first]))
}

func (r *reading) onlySummaries(c cursor) bool {
	for cells := c.nextRow(r.separator); cells != nil; cells = c.nextRow(r.separator) {
		if !r.summarises(cells) {
			return false
		}
	}
	return true
}

func (r *reading) finish() error {
	if len(r.Lines) == 0 && len(r.Missing) > 0 {
		return textfile.Errorf(r.File, r.Missing[0], "every row lacks a value in one of the columns %s", listed(r.Headers))
	} else if len(r.Lines) == 0 {
		return textfile.Errorf(r.File, r.line, "no rows of numbers follow the header")
	}
	if err := cmp.Or(r.countMoments(true), r.countMoments(false)); err != nil {
		return err
	}
	for i := range r.numbers {
		if err := r.numbers[i].settle(r.numbers, r.separator); err != nil {
			return err
		}
		r.Columns = append(r.Columns, r.numbers[i].values)
	}
	if n := len(r.Missing); n > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s: left out %d of %d rows for a missing value: %s", r.File, n, n+len(r.Lines), someLines(r.Missing)))
	}
	if len(r.skipped) > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s: skipped comments, units, totals or headings: %s", r.File, someLines(r.skipped)))
	}
	return nil
}

func someLines(lines []int) string {
	const most = 5
	if len(lines) == 1 {
		return fmt.Sprint("line ", lines[0])
	}
	text := "lines " + strings.ReplaceAll(strings.Trim(fmt.Sprint(lines[:min(most, len(lines))]), "[]"), " ", ", ")
	if len(lines) > most {
		text += fmt.Sprintf(" and %d more", len(lines)-most)
	}
	return text
}
