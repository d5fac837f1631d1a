// Package part turns runs into a Parquet file and back. It imports study,
// param, columnar, disk and, for the reasons to stop, backend.
package part

import (
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go"

	"github.com/esgpu/esgpu/internal/study"
)

// The columns that every part has. Those of the settings follow the first.
const (
	keyColumn              = "configuration"
	runColumn              = "run"
	bestColumn             = "best"
	finalColumn            = "final"
	feasibleColumn         = "feasible" // these two only if the study has a problem file
	violationColumn        = "violation"
	generationsColumn      = "generations"
	evaluationsColumn      = "evaluations"
	stopColumn             = "stop"
	secondsColumn          = "seconds"
	pointColumn            = "x"
	curveGenerationsColumn = "curve_generations"
	curveEvaluationsColumn = "curve_evaluations"
	curveBestColumn        = "curve_best"
	successColumn          = "success_evaluations" // the first release lacks these three
	toleranceColumn        = "success_tolerance"
	targetsColumn          = "target_evaluations"
	outputsColumn          = "outputs" // only if a problem file has any
	// The rest only if the study has a noisy objective.
	recommendedMeanColumn      = "recommended_mean"
	recommendedErrorColumn     = "recommended_se"
	recommendedScreeningColumn = "recommended_screening"
	recommendedPointColumn     = "recommended_x"
)

// The keys of a part's metadata.
const (
	numericsKey = "esgpu.numerics"
	captionKey  = "esgpu.caption"
	checksumKey = "esgpu.checksum"
)

// Extras selects what takes most of a run's room and reading time.
type Extras uint8

// The extras.
const (
	Point Extras = 1 << iota
	Curve
	Hits
)

// Weight estimates the bytes that a run takes in memory.
func Weight(r *study.Result) int { return WeightOf(len(r.X)+len(r.Hits.Targets), cap(r.Curve)) }

// WeightOf is the Weight of a run with so many coordinates and hitting times, and points on its curve.
func WeightOf(coordinates, points int) int {
	return int(unsafe.Sizeof(study.Result{})) + 8*coordinates + 24*points
}

func listPath(name string) []string { return []string{name, "list", "element"} }

// Columns keeps them in the order they were added, where a parquet.Group sorts them.
type Columns struct {
	parquet.Group
	names []string
}

// Add appends one.
func (g *Columns) Add(name string, node parquet.Node) {
	if g.Group == nil {
		g.Group = parquet.Group{}
	}
	g.Group[name], g.names = node, append(g.names, name)
}

func (g *Columns) Fields() []parquet.Field {
	fields := g.Group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int {
		return slices.Index(g.names, a.Name()) - slices.Index(g.names, b.Name())
	})
	return fields
}

func parquetSchema(o *study.Schema) *parquet.Schema {
	text, whole, number := parquet.String(), parquet.Int(64), parquet.Leaf(parquet.DoubleType)
	g := &Columns{}
	g.Add(keyColumn, text)
	for _, s := range o.Fields() {
		g.Add(s.Name, parquet.Optional(map[study.Type]parquet.Node{
			study.Text: text, study.Whole: whole, study.Real: number,
			study.Unsigned: parquet.Uint(64), study.Truth: parquet.Leaf(parquet.BooleanType),
		}[s.Type]))
	}
	g.Add(runColumn, whole)
	g.Add(bestColumn, number)
	g.Add(finalColumn, number)
	if o.Named() {
		g.Add(feasibleColumn, parquet.Leaf(parquet.BooleanType))
		g.Add(violationColumn, number)
	}
	g.Add(generationsColumn, whole)
	g.Add(evaluationsColumn, whole)
	g.Add(stopColumn, text)
	g.Add(secondsColumn, number)
	g.Add(pointColumn, parquet.List(number))
	g.Add(curveGenerationsColumn, parquet.List(whole))
	g.Add(curveEvaluationsColumn, parquet.List(whole))
	g.Add(curveBestColumn, parquet.List(number))
	g.Add(successColumn, whole)
	g.Add(toleranceColumn, number)
	g.Add(targetsColumn, parquet.List(whole))
	if o.Outputs() > 0 {
		g.Add(outputsColumn, parquet.List(number))
	}
	if o.Noisy() {
		g.Add(recommendedMeanColumn, number)
		g.Add(recommendedErrorColumn, number)
		g.Add(recommendedScreeningColumn, number)
		g.Add(recommendedPointColumn, parquet.List(number))
	}
	return parquet.NewSchema("run", g)
}
