package named

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/textfile"
	"github.com/esgpu/esgpu/internal/tomlfile"
)

// Definition returns the whole problem, with its defaults, as an inline TOML table. It is
// the problem's identity in stored results, so the same problem must keep the same text.
func (p *Problem) Definition() string {
	var constants, variables, constraints []string
	for _, c := range p.constants {
		constants = append(constants, c.name+" = "+c.quoted())
	}
	for _, d := range p.declarations {
		variables = append(variables, d.name+" = "+d.definition(p.entries(d)))
	}
	brackets := "[%s]"
	for _, c := range p.constraints {
		text := c.quoted()
		if p.namesConstraints() {
			text, brackets = tomlfile.Quote(c.name)+" = "+text, "{%s}"
		}
		constraints = append(constraints, text)
	}
	keys := []string{"name = " + tomlfile.Quote(p.Name)}
	if p.Maximize {
		keys = append(keys, "maximize = "+p.objective.quoted())
	} else if p.HasFormula() {
		keys = append(keys, "minimize = "+p.objective.quoted())
	}
	keys = append(keys, "variables = "+join("{%s}", variables), "constants = "+join("{%s}", constants),
		"constraints = "+join(brackets, constraints), "equality-tolerance = "+number(p.tolerance))
	if p.Outputs != nil {
		keys = append(keys, "outputs = "+list(p.Outputs, tomlfile.Quote))
	}
	if !math.IsNaN(p.Optimum) {
		keys = append(keys, "optimum = "+number(p.Optimum))
	}
	if p.OptimumAt != nil {
		keys = append(keys, "optimum-at = "+list(p.OptimumAt, number))
	}
	return join("{%s}", keys)
}

const storedFile = "the stored problem"

// ParseDefinition undoes Definition.
func ParseDefinition(definition string) (*Problem, error) {
	root, err := tomlfile.Parse(textfile.Text{Name: storedFile, Content: "problem = " + definition})
	if err != nil {
		return nil, err
	}
	return FromTable(storedFile, "", root.Items[0])
}

// CountOutputs returns those of a Definition, without compiling it.
func CountOutputs(definition string) int {
	// No text of the user's comes after this key.
	_, rest, found := strings.Cut(definition[max(0, strings.LastIndex(definition, "equality-tolerance = ")):], ", outputs = [")
	if names, _, _ := strings.Cut(rest, "]"); found {
		return strings.Count(names, ",") + 1
	}
	return 0
}

func (p *Problem) namesConstraints() bool {
	return p.constraints[0].name+p.constraints[len(p.constraints)-1].name != ""
}

func (d declaration) definition(entries []Variable) string {
	var keys []string
	// add leaves out what is absent, and gives one number where that serves every entry.
	add := func(key string, absent string, of func(Variable) float64) {
		texts := make([]string, len(entries))
		for i, v := range entries {
			texts[i] = number(of(v))
		}
		if len(slices.Compact(slices.Clone(texts))) > 1 {
			keys = append(keys, key+" = "+join("[%s]", texts))
		} else if texts[0] != absent {
			keys = append(keys, key+" = "+texts[0])
		}
	}
	v := entries[0]
	switch {
	case v.Names != nil:
		keys = append(keys, "values = "+list(v.Names, tomlfile.Quote))
	case v.Values != nil:
		keys = append(keys, "values = "+list(v.Values, number))
	default:
		add("lower", "-inf", func(v Variable) float64 {
			if v.Log && v.Lower == 0 {
				return math.Inf(-1)
			}
			return v.Lower
		})
		add("upper", "inf", func(v Variable) float64 { return v.Upper })
	}
	add("start", "NaN", func(v Variable) float64 { return v.Start })
	if v.Step > 0 && v.Values == nil {
		keys = append(keys, "step = "+number(v.Step))
	}
	if d.rows > 0 {
		keys = append(keys, "size = "+list(slices.DeleteFunc([]int{d.rows, d.columns}, func(n int) bool { return n == 0 }), strconv.Itoa))
	}
	if v.Log {
		keys = append(keys, "log = true")
	}
	return join("{%s}", keys)
}

func (c part) quoted() string {
	if c.entries != nil {
		return fmt.Sprintf("{entries = %q, columns = %d}", strings.Trim(fmt.Sprint(c.entries), "[]"), c.columns)
	}
	return tomlfile.Quote(strings.TrimSpace(c.text))
}

func (c part) title() string {
	return oneLine(strings.Join(strings.Fields(cmp.Or(c.name, c.text)), " "))
}

func join(brackets string, items []string) string {
	return fmt.Sprintf(brackets, strings.Join(items, ", "))
}

func list[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return join("[%s]", texts)
}

func number(x float64) string {
	return strings.TrimPrefix(strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "Inf", "inf", 1), "+")
}
