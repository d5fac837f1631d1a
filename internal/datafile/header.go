package datafile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/esgpu/esgpu/internal/suggest"
	"github.com/esgpu/esgpu/internal/textfile"
)

// separators are in order of preference: a table of semicolons may hold commas and spaces, but seldom the reverse.
const separators = "\t;,| "

// header is a line that may head the table, or be its first row if it is unnamed.
type header struct {
	line      int
	separator byte
	cells     []string
	unnamed   bool
	comment   bool
	body      cursor
	// places holds the position of each wanted column, or -1.
	places []int
	// found counts the required columns that it has, and err is about the first that it has not.
	found int
	err   error
	// dataLine is where a row of numbers that fits it ends, or 0 if none follows.
	dataLine int
}

// findHeader lets the wanted names tell a header from a title, and so choose the separator.
func findHeader(c cursor, wants []Want) (*header, error) {
	var best *header
	var failure error
	for tries := 0; tries < maxPreamble && c.skipBlank(); tries++ {
		if best != nil && best.err == nil && best.dataLine > 0 && (!best.comment || c.line >= best.dataLine) {
			break
		}
		for _, separator := range []byte(separators) {
			h, err := candidate(c, separator, wants)
			if failure = cmp.Or(failure, err); h != nil && h.beats(best) {
				best = h
			}
		}
		c.skipLine()
	}
	if best == nil {
		return nil, cmp.Or(failure, textfile.Errorf(c.name, 0, "the file holds no table"))
	}
	return best, best.err
}

func (h *header) beats(other *header) bool {
	if other == nil {
		return true
	}
	rank := func(h *header) []int {
		fits := min(h.dataLine, 1)
		if h.err == nil {
			return []int{1, fits, one(!h.comment), one(h.comment) * h.line, one(len(h.cells) > 1 || !strings.ContainsAny(h.cells[0], ";,"))}
		}
		return []int{0, fits * one(len(h.cells) > 1), h.found, fits}
	}
	return slices.Compare(rank(h), rank(other)) > 0
}

func one(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func candidate(c cursor, separator byte, wants []Want) (*header, error) {
	h := &header{line: c.line, separator: separator, comment: c.atComment(), body: c}
	cells, err := h.body.record(separator, nil)
	if err != nil || width(cells) == 0 {
		return nil, err
	}
	h.cells = cells
	ahead := h.body
	next := ahead.nextRow(separator)
	if separator == ' ' {
		h.cells = spacedHeader(c.text(), cells[:width(cells)], width(next))
	}
	h.match(c.name, wants)
	if h.unnamed = !h.comment && h.isData(cells) && (h.err == nil && numbered(wants) || allNumbers(cells)); h.unnamed {
		h.body, next = c, cells
		h.match(c.name, wants)
	} else if h.isUnits(next) {
		next = ahead.nextRow(separator)
	}
	if next = h.regroup(next); width(next) <= len(h.cells) && len(next) >= width(h.cells) && h.isData(next) && !h.splits(c, next) {
		h.dataLine = ahead.line
	}
	return h, nil
}

// regroup mends a row in which the text of an unwanted column holds separators, if there is no doubt where that text ends.
func (h *header) regroup(cells []string) []string {
	surplus := width(cells) - len(h.cells)
	first := slices.IndexFunc(cells, isText)
	if surplus <= 0 || h.err != nil || first < 0 || first >= len(h.cells) || slices.Contains(h.places, first) {
		return cells
	}
	// Either no wanted column follows the text, or it ends in a word and only numbers follow.
	if rest := cells[first+surplus+1:]; slices.Max(h.places) > first && (!isText(cells[first+surplus]) || slices.ContainsFunc(rest, isText)) {
		return cells
	}
	return slices.Concat(cells[:first+1], cells[first+surplus+1:])
}

func isText(text string) bool { return !missing(text) && !numeric(text) }

// splits reports whether a header of one cell has more with another separator, which must then be the right one.
func (h *header) splits(c cursor, next []string) bool {
	return h.err == nil && len(h.cells) == 1 && strings.ContainsAny(c.text(), ";,") && strings.ContainsAny(next[0], ";,")
}

func numbered(wants []Want) bool {
	return !slices.ContainsFunc(wants, func(w Want) bool { return !w.Optional && w.number() == 0 })
}

func (w Want) number() int {
	n, _ := strconv.Atoi(w.Header)
	return max(n, 0)
}

func allNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, isText)
}

var wideGap = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s{2,}|\t`) })

// spacedHeader regroups the words of a header for rows of a given width.
func spacedHeader(line string, words []string, rowWidth int) []string {
	var cells []string
	for i, word := range words {
		switch {
		case i == 0 && (strings.Trim(word, "#%/") == "" || strings.HasSuffix(word, ":")) && len(words) > max(1, rowWidth):
		case len(cells) > 0 && strings.IndexAny(word, "([") == 0 && len(words) > rowWidth:
			cells[len(cells)-1] += " " + word
		default:
			cells = append(cells, word)
		}
	}
	if len(cells) != rowWidth {
		if wide := wideGap().Split(strings.Trim(line, "#% \t"), -1); len(wide) == rowWidth && rowWidth > 1 {
			return wide
		}
	}
	return cells
}

// isData reports whether the cells could be a row: the wanted ones if all were found, and otherwise any.
func (h *header) isData(cells []string) bool {
	if h.err != nil {
		return slices.ContainsFunc(cells, numeric)
	}
	var wanted []string
	for _, at := range h.places {
		wanted = append(wanted, cell(cells, at))
	}
	return allNumbers(wanted) && slices.ContainsFunc(cells, numeric)
}

// isUnits recognises a row such as "s, m/s", which may follow the header.
func (h *header) isUnits(cells []string) bool {
	if h.err == nil && !slices.ContainsFunc(h.places, func(at int) bool { return !missing(cell(cells, at)) }) {
		return false
	}
	return !h.unnamed && !h.comment && width(cells) <= len(h.cells) && !allNumbers(cells) && !slices.ContainsFunc(cells, func(text string) bool {
		return strings.IndexAny(strings.TrimLeft(text, "+-.,<>"), "0123456789") == 0 && !strings.HasPrefix(text, "1/") ||
			text != "" && slices.Contains(h.cells, text)
	})
}

func (h *header) repeats(cells []string) bool {
	return !h.unnamed && slices.Equal(cells[:width(cells)], h.cells[:width(h.cells)])
}

func (h *header) title(at int) string {
	if h.unnamed || h.cells[at] == "" {
		return fmt.Sprint("column ", at+1)
	}
	return strings.TrimLeft(h.cells[at], "# ")
}

func (h *header) match(file string, wants []Want) {
	h.places, h.found, h.err = nil, 0, nil
	var forms spellings
	if !h.unnamed {
		forms = spell(h.cells)
	}
	for _, w := range wants {
		places := forms.find(cmp.Or(w.Header, w.Name), w.Optional)
		if n := w.number(); n > 0 {
			if places = nil; n <= len(h.cells) {
				places = []int{n - 1}
			}
		}
		h.places = append(h.places, append(places, -1)[0])
		h.found += one(len(places) > 0 && !w.Optional)
		switch {
		case h.err != nil:
		case len(places) > 1:
			h.err = textfile.Errorf(file, h.line, "%s could be column %d, %.40q, or column %d, %.40q; choose with --column %[1]s=%[2]d",
				w.Name, places[0]+1, h.cells[places[0]], places[1]+1, h.cells[places[1]])
		case len(places) > 0 || w.Optional:
		case h.unnamed && w.number() == 0:
			h.err = textfile.Errorf(file, h.line, "the table has no header; add one, or give each column's number, as in --column %s=1", w.Name)
		default:
			h.err = &NoColumn{w.Name, textfile.Errorf(file, h.line, "no column %q among %s%s",
				cmp.Or(w.Header, w.Name), listed(h.cells), suggest.Hint(cmp.Or(w.Header, w.Name), forms.identifiers()))}
		}
	}
}

func listed(headers []string) string {
	const most = 12
	var quoted []string
	for _, text := range headers {
		if len(quoted) == most {
			return strings.Join(quoted, ", ") + ", …"
		} else if text != "" {
			quoted = append(quoted, fmt.Sprintf("%.40q", text))
		}
	}
	return strings.Join(quoted, ", ")
}
