package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// Column is a setting that differs between the configurations of a plan.
type Column struct {
	Name string
	// Value returns a configuration's value, or false if it lacks the setting.
	Value func(*Configuration) (param.Value, bool)
}

// VectorFields names Lower, Upper, Start and Point.
var VectorFields = []string{"lower", "upper", "start", "point"}

func columnNamed(name string) Column {
	return Column{name, func(c *Configuration) (param.Value, bool) {
		switch name {
		case LabelField:
			return param.Value{Word: c.Label}, c.Label != ""
		case "maximize":
			return param.Value{Word: strconv.FormatBool(c.Maximize)}, true
		case MaxGenerationsField:
			return param.Value{Number: float64(c.Generations)}, c.Generations != backend.MaxGenerations
		case MaxEvaluationsField:
			return param.Value{Number: float64(c.Evaluations)}, c.Evaluations != backend.MaxEvaluations
		case TargetErrorField:
			return param.Value{Number: c.TargetError}, !math.IsNaN(c.TargetError)
		case "target":
			return param.Value{Number: c.Target}, !math.IsNaN(c.Target)
		}
		if i := slices.Index(VectorFields, name); i >= 0 {
			return vectorValue([][]float64{c.Lower, c.Upper, c.Start, c.Point}[i])
		}
		return c.Param(name)
	}}
}

func vectorValue(x []float64) (param.Value, bool) {
	if len(x) == 1 {
		return param.Value{Number: x[0]}, true
	}
	return param.Value{Word: strings.Trim(fmt.Sprint(x), "[]")}, len(x) > 0
}
