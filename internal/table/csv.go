package table

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"
)

// CSV returns the header and the rows, with numbers in full.
func (t *Table) CSV() string {
	var b strings.Builder
	_ = csv.NewWriter(&b).WriteAll(t.grid(func(c Cell) string { // a builder takes everything
		switch {
		case !c.numeric:
			return Inert(c.Text)
		case math.IsNaN(c.value):
			return ""
		}
		return strings.TrimPrefix(strconv.FormatFloat(c.value, 'g', -1, 64), "+")
	}))
	return b.String()
}

// Inert puts an apostrophe before a text that a spreadsheet would compute.
func Inert(text string) string {
	if trimmed := strings.TrimSpace(text); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + text
	}
	return text
}
