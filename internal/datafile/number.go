package datafile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	widths "golang.org/x/text/width"

	"github.com/esgpu/esgpu/internal/textfile"
)

var (
	missingWords      = []string{"", "na", "n/a", "n.a.", "nan", "-nan", "<na>", "null", "none", "missing", `\n`, "-", "--", "–", "—", "?", "."}
	spreadsheetErrors = []string{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"}
	// plain respells minus signs, Fortran's exponents, and the marks that can only group digits.
	plain = strings.NewReplacer("−", "-", "–", "-", "E", "e", "D", "e", "d", "e", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
)

func missing(text string) bool {
	return slices.Contains(missingWords, strings.ToLower(text)) || slices.Contains(spreadsheetErrors, text)
}

// numeric holds for dates and times too.
func numeric(text string) bool {
	_, _, point := read(text, '.')
	_, _, comma := read(text, ',')
	return point || comma || dated(text)
}

func otherMark(decimal byte) byte { return '.' + ',' - decimal }

// read takes a finite number with the given decimal mark. grouped says that the other mark parts its thousands.
func read(text string, decimal byte) (value float64, grouped, ok bool) {
	if strings.Trim(text, "0123456789.,+-e") != "" {
		text = plain.Replace(widths.Fold.String(text))
	}
	if strings.Trim(text, "0123456789.,+-e ") != "" {
		return 0, false, false
	}
	end := strings.IndexAny(text, string(decimal)+"e")
	if end < 0 {
		end = len(text)
	}
	if at := strings.IndexAny(text[:end], string(otherMark(decimal))+" "); at >= 0 {
		mark := text[at : at+1]
		groups := strings.Split(strings.TrimLeft(text[:end], "+-"), mark)
		if first := groups[0]; first == "" || len(first) > 3 || first[0] == '0' || strings.Contains(text, "e") ||
			slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 }) {
			return 0, false, false
		}
		text, grouped = strings.ReplaceAll(text[:end], mark, "")+text[end:], mark != " "
	}
	if strings.IndexByte(text, otherMark(decimal)) >= 0 {
		return 0, false, false
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, grouped, err == nil
}

// sighting is a cell, or none if line is 0.
type sighting struct {
	line int
	text string
}

// numbers gathers a column. A cell such as 1,234 waits for the others to show what its mark means.
type numbers struct {
	file, header string
	place        int
	given        byte
	values       []float64

	// decimal is the mark that proof shows, and groups says that some cell has the other mark for thousands.
	decimal byte
	proof   sighting
	groups  bool
	unclear []unclear

	// A column of dates or times has an example, its first cell. orders are those that all its dates allow, and order the one given.
	dates   bool
	example moment
	moments []moment
	order   string
	orders  []string
}

type unclear struct {
	sighting
	row int
}

func (n *numbers) errorf(line int, format string, args ...any) error {
	return textfile.Errorf(n.file, line, "column %d (%.40q): %s", n.place+1, n.header, fmt.Sprintf(format, args...))
}

// add checks a cell, and keeps it if its row is complete.
func (n *numbers) add(line int, text string, keep bool) error {
	if n.example.line > 0 {
		return n.addMoment(line, text, keep)
	}
	value, grouped, isPoint := read(text, '.')
	byComma, commaGrouped, isComma := value, false, isPoint
	if strings.ContainsAny(text, ".,．，") {
		byComma, commaGrouped, isComma = read(text, ',')
	}
	switch {
	case isPoint || isComma:
	case n.dates && n.values == nil && dated(text):
		return n.addMoment(line, text, keep)
	case dated(text):
		return n.errorf(line, "%.40q is a date or a time, where a number is needed", text)
	case strings.HasPrefix(text, `"`):
		return n.errorf(line, `the quote that opens this cell does not close it; write "" for a quote inside quotes`)
	default:
		return n.errorf(line, "%.40q is not a finite number; leave the cell empty if the value is missing, or start the line with # if it is no data", text)
	}
	mark := byte('.')
	if !isPoint || isComma && n.given == ',' {
		mark, value, grouped = ',', byComma, commaGrouped
	}
	switch {
	case n.given != 0 && mark != n.given:
		return n.errorf(line, "%.40q does not have %q as its decimal mark, as --decimal says", text, n.given)
	case n.given != 0:
	case isPoint && isComma:
		if keep && value != byComma {
			n.unclear = append(n.unclear, unclear{sighting{line, text}, len(n.values)})
		}
	case n.decimal == 0:
		n.decimal, n.proof, n.groups = mark, sighting{line, text}, grouped
	case n.decimal != mark:
		return n.errorf(line, "%.40q and %.40q on line %d have different decimal marks; use one throughout", text, n.proof.text, n.proof.line)
	default:
		n.groups = n.groups || grouped
	}
	if keep {
		n.values = append(n.values, value)
	}
	return nil
}

// settle reads the unclear cells. A mark is for thousands only if this column proves that
// it has such marks, since one slip of the finger would otherwise be a factor of 1000.
func (n *numbers) settle(all []numbers, separator byte) error {
	decimal := n.decimal
	if decimal == 0 {
		shows := func(mark byte) bool {
			return slices.ContainsFunc(all, func(o numbers) bool { return o.decimal == mark })
		}
		switch point, comma := shows('.'), shows(','); {
		case comma && !point:
			decimal = ','
		case !comma && (point || separator != ';'):
			decimal = '.'
		}
	}
	for _, u := range n.unclear {
		if decimal == 0 || strings.IndexByte(u.text, decimal) < 0 && !n.groups {
			byPoint, _, _ := read(u.text, '.')
			byComma, _, _ := read(u.text, ',')
			return n.errorf(u.line, "%q could be %v or %v; give --decimal point for the first, or --decimal comma", u.text, byPoint, byComma)
		}
		n.values[u.row], _, _ = read(u.text, decimal)
	}
	return nil
}
