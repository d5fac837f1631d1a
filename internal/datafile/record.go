package datafile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/esgpu/esgpu/internal/textfile"
)

// cursor is the start of a line. encoding/csv cannot serve: it has neither runs
// of spaces as a separator, nor padding after a quote.
type cursor struct {
	name, rest string
	line       int
}

func (c *cursor) text() string {
	text, _, _ := strings.Cut(c.rest, "\n")
	return text
}

func (c *cursor) skipLine() {
	_, c.rest, _ = strings.Cut(c.rest, "\n")
	c.line++
}

// skipBlank reports whether a line is left.
func (c *cursor) skipBlank() bool {
	for c.rest != "" && strings.TrimSpace(c.text()) == "" {
		c.skipLine()
	}
	return c.rest != ""
}

func (c *cursor) atComment() bool {
	text := strings.TrimLeft(c.rest, " ")
	if strings.HasPrefix(text, "#") {
		return !slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(text, e) })
	}
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}

// nextRow returns the next cells that are not blank, a comment or a rule, or nil if there are none near.
func (c *cursor) nextRow(separator byte) []string {
	for tries := 0; tries < maxPreamble && c.skipBlank(); tries++ {
		if c.atComment() {
			c.skipLine()
		} else if cells, err := c.record(separator, nil); err != nil || width(cells) > 0 && !isRule(cells) {
			return cells
		}
	}
	return nil
}

// record appends the cells of a row, without their padding, and moves past it.
// The separator ' ' stands for any run of spaces and tabs.
func (c *cursor) record(separator byte, cells []string) ([]string, error) {
	text := c.rest[:min(len(c.rest), maxRecordBytes+1)]
	size, padding, ends := len(text), " \t", string(separator)+"\n"
	switch separator {
	case ' ':
		ends += "\t"
	case '\t':
		padding = " "
	}
	for more := true; more; {
		text = strings.TrimLeft(text, padding)
		value, rest, closed := unquote(text)
		if separator != ' ' {
			rest = strings.TrimLeft(rest, padding)
		}
		// A quote that does not close its cell is part of the text.
		if end := strings.IndexAny(text, ends); closed && (rest == "" || strings.Contains(ends, rest[:1])) {
			text = rest
		} else if end >= 0 {
			value, text = text[:end], text[end:]
		} else {
			value, text = text, ""
		}
		cells = append(cells, strings.TrimFunc(value, invisible))
		if more = text != "" && text[0] != '\n'; text != "" {
			text = text[1:]
		}
	}
	if size -= len(text); size > maxRecordBytes {
		return nil, textfile.Errorf(c.name, c.line, "the row is longer than %d bytes", maxRecordBytes)
	}
	c.line, c.rest = c.line+strings.Count(c.rest[:size], "\n"), c.rest[size:]
	return cells, nil
}

func invisible(r rune) bool { return unicode.IsSpace(r) || r > '~' && unicode.Is(unicode.Cf, r) }

func unquote(text string) (value, rest string, closed bool) {
	for i := 1; i < len(text) && text[0] == '"'; i++ {
		if strings.HasPrefix(text[i:], `""`) {
			i++
		} else if text[i] == '"' {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:], true
		}
	}
	return "", "", false
}

// width counts the cells up to the last that is not empty.
func width(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

func cell(cells []string, at int) string {
	if at < 0 || at >= len(cells) {
		return ""
	}
	return cells[at]
}

// isRule recognises a line drawn across the table.
func isRule(cells []string) bool {
	return !slices.ContainsFunc(cells, func(text string) bool { return strings.Trim(text, "-=:+") != "" }) &&
		slices.ContainsFunc(cells, func(text string) bool { return len(text) >= 3 })
}
