package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/study"
)

// texts keeps every occurrence of a flag as typed. The library's own types
// would split a formula at its commas, or keep only the last occurrence.
type texts []string

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func (t *texts) String() string { return strings.Join(*t, " ") }

// textFlag declares a flag. A word in backquotes in usage names its value.
func textFlag(category, name, usage, byDefault string) cli.Flag {
	return &cli.GenericFlag{Category: category, Name: name, Usage: usage, DefaultText: byDefault, Value: new(texts)}
}

// reader reads a command's flags, and keeps the first error.
type reader struct {
	context *cli.Context
	err     error
}

func newReader(c *cli.Context) *reader {
	r := &reader{context: c}
	if c.Args().Present() {
		r.err = study.Refuse("", "unexpected argument %q; write lists without spaces, and quote a formula", c.Args().First())
	}
	return r
}

func (r *reader) refuse(name, format string, args ...any) {
	r.err = cmp.Or(r.err, study.Refuse(name, format, args...))
}

// text returns a flag's value, or "" if it was not given.
func (r *reader) text(name string) string {
	given, ok := r.context.Generic(name).(*texts)
	if !ok || len(*given) == 0 {
		return ""
	}
	text := strings.TrimSpace((*given)[0])
	if len(*given) > 1 {
		r.refuse(name, "given more than once; where a list is allowed, it is written a,b")
	} else if text == "" {
		r.refuse(name, "needs a value")
	}
	return text
}

// axis reads a list that may hold ranges.
func axis[T any](r *reader, name string, parse func(string) (T, error)) []T {
	text := r.text(name)
	if text == "" {
		return nil
	}
	items, err := study.Expand(text)
	if err != nil {
		r.refuse(name, "%w", err)
	}
	return parseAll(r, name, items, parse)
}

// vector reads numbers between commas or, as in the x column, spaces.
func (r *reader) vector(name string) []float64 {
	text := r.text(name)
	items := strings.Fields(text)
	if strings.Contains(text, ",") {
		items = strings.Split(text, ",")
	}
	return parseAll(r, name, items, number)
}

// single reads one value, or returns nil if the flag was not given.
func single[T any](r *reader, name string, parse func(string) (T, error)) *T {
	text := r.text(name)
	if text == "" {
		return nil
	}
	if strings.ContainsAny(text, ",:") {
		r.refuse(name, "takes one value, not a list or a range")
	}
	return &parseAll(r, name, []string{text}, parse)[0]
}

func parseAll[T any](r *reader, name string, items []string, parse func(string) (T, error)) []T {
	values := make([]T, len(items))
	for i, item := range items {
		var err error
		if values[i], err = parse(strings.TrimSpace(item)); err != nil {
			r.refuse(name, "%w", err)
			break
		}
	}
	return values
}

func word(text string) (string, error) { return text, nil }

func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	return x, nil
}

// whole also takes forms such as 1e6.
func whole(text string) (int64, error) {
	n, err := study.Decimal(text)
	switch {
	case err != nil || !n.IsInt():
		return 0, fmt.Errorf("%q is not a whole number", text)
	case !n.Num().IsInt64():
		return 0, fmt.Errorf("%s is out of range", text)
	}
	return n.Num().Int64(), nil
}

func seed(text string) (uint64, error) {
	n, err := study.Decimal(text)
	if err != nil || !n.IsInt() || !n.Num().IsUint64() {
		return 0, fmt.Errorf("%q is not a whole number from 0 to 2^64-1", text)
	}
	return n.Num().Uint64(), nil
}
