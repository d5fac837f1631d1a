package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// Values is a list that JSON holds as numbers, strings, and null for what is Absent.
type Values []param.Value

// MarshalJSON implements json.Marshaler.
func (values Values) MarshalJSON() ([]byte, error) {
	b := []byte{'['}
	for i, v := range values {
		if i > 0 {
			b = append(b, ',')
		}
		switch {
		case Absent(v):
			b = append(b, "null"...)
		case v.Word == "":
			b = append(b, v.String()...)
		default:
			quoted, err := json.Marshal(v.Word)
			if err != nil {
				return nil, err
			}
			b = append(b, quoted...)
		}
	}
	return append(b, ']'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (values *Values) UnmarshalJSON(data []byte) error {
	var items []any
	if err := json.Unmarshal(data, &items); err != nil {
		return err
	}
	*values = make(Values, len(items))
	for i, item := range items {
		switch item := item.(type) {
		case nil:
			(*values)[i] = absent
		case float64:
			(*values)[i] = param.Value{Number: item}
		case string:
			(*values)[i] = word(item)
		default:
			return fmt.Errorf("%v is not a number, a string or null", item)
		}
	}
	return nil
}

// JSON returns the schema with an axis on each line. Equal schemas give equal bytes.
func (o *Schema) JSON() ([]byte, error) {
	data, err := json.Marshal(o)
	// Inside a string these quotes would be escaped.
	data = bytes.ReplaceAll(data, []byte(`{"size":`), []byte("\n    {\"size\":"))
	return bytes.ReplaceAll(data, []byte(`{"name":`), []byte("\n      {\"name\":")), err
}

// ParseSchema reads what JSON wrote.
func ParseSchema(data []byte) (*Schema, error) {
	o := &Schema{}
	if err := json.Unmarshal(data, o); err != nil {
		return nil, err
	}
	total := 0
	for i, g := range o.Grids {
		if err := g.check(); err != nil {
			return nil, fmt.Errorf("grid %d: %w", i, err)
		}
		total += g.Size
	}
	if total != o.Configurations || total < 1 || total > MaxConfigurations {
		return nil, fmt.Errorf("the grids hold %d configurations, where %d are declared", total, o.Configurations)
	}
	o.index()
	runs := o.TotalRuns
	for i := range total {
		s := o.Span(i)
		if s.Count < 1 || s.First < 0 || s.First > backend.MaxRun+1-s.Count {
			return nil, errors.New("the run numbers are out of range")
		}
		runs -= s.Count
	}
	if runs != 0 {
		return nil, fmt.Errorf("the grids do not hold the %d runs that are declared", o.TotalRuns)
	}
	return o, nil
}

func (g *Grid) check() error {
	if g == nil || g.Size < 1 || g.Size > MaxConfigurations {
		return errors.New("the size is out of range")
	}
	for i, a := range g.Axes {
		if a == nil || a.Repeat < 1 || len(a.Values) == 0 || !slices.Contains([]Type{Text, Whole, Real, Unsigned, Truth}, a.Type) {
			return fmt.Errorf("axis %d is malformed", i)
		}
	}
	// Other fields may be newer than the schema.
	for _, name := range []string{algorithmField, "function", DimField, runsField, firstRunField} {
		if !slices.ContainsFunc(g.Axes, func(a *Axis) bool { return a.Name == name }) {
			return fmt.Errorf("%s is missing", name)
		}
	}
	return nil
}
