package algos

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/suggest"
)

// Kind is the type of a parameter's values.
type Kind uint8

// The kinds of parameter.
const (
	Count Kind = iota
	Real
	Choice
)

// Param declares a parameter. Its name is also its flag and its column.
type Param struct {
	Name, Help string
	Kind       Kind
	Default    Value
	Min, Max   float64  // of a Count or a Real, inclusive
	Choices    []string // of a Choice
	// PerRun parameters are tensors, so runs that differ in them share a batch.
	// The others change the program.
	PerRun bool
}

// Value is a parameter's value: Word for a Choice, Number otherwise.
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
	if p.Kind == Choice {
		return strings.Join(p.Choices, "|")
	}
	return fmt.Sprintf("%v to %v", Value{Number: p.Min}, Value{Number: p.Max})
}

// Parse reads and checks one value.
func (p Param) Parse(text string) (Value, error) {
	if p.Kind == Choice {
		if !slices.Contains(p.Choices, text) {
			return Value{}, fmt.Errorf("%q is not one of %s%s", text, p.Allowed(), suggest.Hint(text, p.Choices))
		}
		return Value{Word: text}, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(x):
		return Value{}, fmt.Errorf("%q is not a finite number", text)
	case p.Kind == Count && x != math.Trunc(x):
		return Value{}, fmt.Errorf("%s is not a whole number", text)
	case x < p.Min || x > p.Max:
		return Value{}, fmt.Errorf("%s is outside the range %s", text, p.Allowed())
	}
	return Value{Number: x}, nil
}

func size(name, help string, individuals float64) Param {
	return Param{Name: name, Help: help, Kind: Count, Default: Value{Number: individuals}, Min: 1, Max: backend.MaxWidth}
}

func sigma(initial float64) Param {
	return Param{
		Name: "sigma", Help: "step size; the first one, where it adapts", Kind: Real, PerRun: true,
		Default: Value{Number: initial}, Min: backend.MinSigma, Max: backend.MaxSigma,
	}
}

// Input returns what to write to the tensor of a per-run parameter.
func (p Param) Input(v Value) float64 {
	if p.Name == sigmaFloor.Name {
		// A step size that reached 0 could never grow again.
		return max(v.Number, backend.MinSigma)
	}
	return v.Number
}
