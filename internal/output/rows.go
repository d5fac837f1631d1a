package output

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
)

// atomicWrite is the most that a pipe takes whole or not at all.
const atomicWrite = 4096

// rows buffers output and writes only whole rows, so that a command that is
// stopped leaves no half of one.
type rows struct {
	out     io.Writer
	pending []byte
}

func (w *rows) put(row []byte) error {
	if len(w.pending)+len(row) > atomicWrite {
		if err := w.Flush(); err != nil {
			return err
		}
	}
	w.pending = append(w.pending, row...)
	return nil
}

func (w *rows) Flush() error {
	if len(w.pending) == 0 {
		return nil
	}
	_, err := w.out.Write(w.pending)
	w.pending = w.pending[:0]
	if err != nil {
		return fmt.Errorf("writing the results: %w", err)
	}
	return nil
}

// appendFloat appends the shortest text that reads back as x.
func appendFloat(b []byte, x float64) []byte { return strconv.AppendFloat(b, x, 'g', -1, 64) }

// Columns aligns the tab-separated cells of adjacent lines.
func Columns(out io.Writer, lines []string) error {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(columns, strings.Join(lines, "\n")+"\n"); err != nil {
		return err
	}
	if err := columns.Flush(); err != nil {
		return err
	}
	return (&rows{out: out, pending: []byte(text.String())}).Flush()
}
