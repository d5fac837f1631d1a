// Package param declares parameters and holds their values, for algorithms and built-in functions
// alike. It is plain data, and imports only suggest.
package param

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/suggest"
)

// Kind is the type of a parameter's values.
type Kind uint8

// The kinds of parameter.
const (
	Count Kind = iota
	Real
	Choice
	Text
)

// Param declares a parameter. Its name is also its flag and its column.
type Param struct {
	Name, Help string
	// Group is the heading that the parameter is listed under.
	Group   string
	Kind    Kind
	Default Value
	// First, unless nil, is the default in numerics version 1.
	First *Value
	// Recent marks one that numerics version 1 lacks, though other algorithms had its name there.
	Recent   bool
	Min, Max float64  // of a Count or a Real, inclusive
	Choices  []string // of a Choice; or the words that a parameter of another kind also takes
	// PerRun parameters are tensors, so runs that differ in them share a batch.
	// The others change the program.
	PerRun bool
	// Conditions is empty, or those of which one must hold for the parameter to have an effect.
	Conditions []Condition

	// Form describes a Text, and Tidy checks one and returns it in a standard spelling.
	Form string
	Tidy func(string) (string, error)
}

// List is the parameters of one algorithm or function.
type List []Param

// Index returns the position of the parameter of that name, or -1.
func (l List) Index(name string) int {
	for i := range l {
		if l[i].Name == name {
			return i
		}
	}
	return -1
}

// Lookup returns the parameter of that name.
func (l List) Lookup(name string) (Param, bool) {
	if i := l.Index(name); i >= 0 {
		return l[i], true
	}
	return Param{}, false
}

// Value is a parameter's value: a Word, or else a Number.
type Value struct {
	Number float64
	Word   string
}

// Values holds parameter values by name.
type Values map[string]Value

// String returns text that parses back to the same value.
func (v Value) String() string {
	switch {
	case v.Word != "":
		return v.Word
	case v.Number == math.Trunc(v.Number) && math.Abs(v.Number) <= 1<<53:
		return strconv.FormatFloat(v.Number, 'f', -1, 64)
	}
	return strconv.FormatFloat(v.Number, 'g', -1, 64)
}

// Allowed describes the values that the parameter takes.
func (p Param) Allowed() string {
	words := strings.Join(p.Choices, "|")
	if p.Kind == Choice {
		return words
	}
	allowed := p.Form
	if p.Kind != Text {
		allowed = fmt.Sprintf("%v to %v", Value{Number: p.Min}, Value{Number: p.Max})
	}
	if words != "" {
		allowed += ", or " + words
	}
	return allowed
}

// Parse reads and checks one value.
func (p Param) Parse(text string) (Value, error) {
	switch {
	case slices.Contains(p.Choices, text):
		return Value{Word: text}, nil
	case p.Kind == Choice:
		return Value{}, fmt.Errorf("%q is not one of %s%s", text, p.Allowed(), suggest.Hint(text, p.Choices))
	case p.Kind == Text:
		tidy, err := p.Tidy(text)
		return Value{Word: tidy}, err
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(x):
		return Value{}, fmt.Errorf("%q is not a finite number; allowed: %s", text, p.Allowed())
	case p.Kind == Count && x != math.Trunc(x):
		return Value{}, fmt.Errorf("%s is not a whole number", text)
	case x < p.Min || x > p.Max:
		return Value{}, fmt.Errorf("%s is outside the range %s", text, p.Allowed())
	}
	return Value{Number: x + 0}, nil // never -0
}
