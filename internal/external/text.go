package external

import (
	"bytes"
	"errors"
	"math"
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
