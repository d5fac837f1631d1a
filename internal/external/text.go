package external

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// appendLine writes each coordinate with the fewest digits that give its bits back.
func appendLine(line []byte, x []float64) []byte {
	for _, v := range x {
		line = append(strconv.AppendFloat(line, v, 'g', -1, 64), ' ')
	}
	line[len(line)-1] = '\n'
	return line
}

// parseValue reads a number as C, Fortran, Python or R prints it.
func parseValue(line []byte) (float64, bool) {
	text := strings.ToLower(strings.TrimSpace(strings.TrimPrefix(string(line), "\ufeff")))
	switch text {
	case "na", "-nan", "+nan", "nan(ind)", "-nan(ind)":
		return math.NaN(), true
	}
	if !strings.Contains(text, "x") {
		text = strings.Replace(text, "d", "e", 1)
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, (err == nil || errors.Is(err, strconv.ErrRange)) && !strings.Contains(text, "_")
}

// parse reads a line's value or, into Outputs, its outputs.
func (w *Worker) parse(line []byte) (value float64, ok bool) {
	if w.Command.Outputs == nil {
		return parseValue(line)
	}
	w.Outputs, ok = parseOutputs(line, w.Command.Outputs)
	return 0, ok
}

// parseOutputs takes numbers in order, or name=number in any order. A lone NaN stands for all.
func parseOutputs(line []byte, names []string) (outputs []float64, ok bool) {
	outputs = slices.Repeat([]float64{math.NaN()}, len(names))
	if value, ok := parseValue(line); ok && math.IsNaN(value) {
		return outputs, true
	}
	fields, seen := bytes.Fields(bytes.TrimPrefix(line, []byte("\ufeff"))), map[int]bool{}
	for place, field := range fields {
		if name, number, named := bytes.Cut(field, []byte("=")); named != bytes.Contains(fields[0], []byte("=")) {
			return nil, false
		} else if named {
			place, field = slices.Index(names, string(name)), number
		}
		value, ok := parseValue(field)
		if !ok || place < 0 || place >= len(names) || seen[place] {
			return nil, false
		}
		outputs[place], seen[place] = value, true
	}
	return outputs, len(seen) == len(names)
}

// abridge shortens a point's line for a message.
func abridge(line []byte) string {
	const most = 4000
	if len(line) <= most {
		return string(bytes.TrimSpace(line))
	}
	return string(line[:bytes.LastIndexByte(line[:most], ' ')]) + " …"
}

const tailBytes, tailLines = 4096, 12

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.data = append(t.data, p...)
	t.data = t.data[max(0, len(t.data)-tailBytes):]
	return len(p), nil
}

// lastLine returns the last that is not blank, marked if its beginning is lost. Writing must be over.
func (t *tail) lastLine() []byte {
	text := bytes.TrimRightFunc(t.data, unicode.IsSpace)
	from := bytes.LastIndexByte(text, '\n') + 1
	if from == 0 && len(t.data) == tailBytes {
		return append([]byte("…"), text...)
	}
	return text[from:]
}

// String returns the last few lines, with nothing that a terminal would act on.
func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	lines := strings.FieldsFunc(string(t.data), func(r rune) bool { return r == '\n' || r == '\r' })
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, strings.Join(lines[max(0, len(lines)-tailLines):], "\n"))
}
