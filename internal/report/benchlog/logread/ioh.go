package logread

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/textfile"
)

// iohNames are what IOHexperimenter calls the BBOB functions, whose suite it may leave unnamed.
var iohNames = strings.Fields(`Sphere Ellipsoid Rastrigin BuecheRastrigin LinearSlope AttractiveSector StepEllipsoid Rosenbrock RosenbrockRotated
	EllipsoidRotated Discus BentCigar SharpRidge DifferentPowers RastriginRotated Weierstrass Schaffers10 Schaffers1000 GriewankRosenbrock
	Schwefel Gallagher101 Gallagher21 Katsuura LunacekBiRastrigin`)

// iohNotFinite matches what IOHexperimenter writes for numbers that JSON lacks, and also whole strings, so that it finds nothing inside one.
var iohNotFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\b(?:inf|nan|Infinity|NaN)\b`)

type iohIndex struct {
	Suite        string
	FunctionID   int    `json:"function_id"`
	FunctionName string `json:"function_name"`
	Maximization bool
	Algorithm    struct{ Name string }
	Attributes   any `json:"experiment_attributes"`
	Scenarios    []struct {
		Dimension int
		Path      string
		Runs      []struct {
			Instance int
			Evals    int64
			Best     struct {
				Evals int64
				Y     *float64
			}
		}
	}
}

// ioh reads an index, and passes over any other JSON file.
func (r *reader) ioh(file string) error {
	text, err := r.tree.text(file)
	named := strings.Contains(file, "IOHprofiler_")
	if !named && (err != nil || !strings.Contains(text.Content, `"scenarios"`)) {
		return nil
	} else if err != nil {
		return err
	}
	var index iohIndex
	content := iohNotFinite.ReplaceAllStringFunc(text.Content, func(token string) string {
		return collect.Choose(token[0] == '"', token, "null")
	})
	if err := json.Unmarshal([]byte(content), &index); err != nil {
		var offset int64
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = syntax.Offset
		} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			offset, err = kind.Offset, fmt.Errorf("%s cannot be %s", kind.Field, kind.Value)
		}
		return textfile.Errorf(text.Name, 1+strings.Count(content[:offset], "\n"), "this is not an index of IOHprofiler: %w", err)
	} else if index.Scenarios == nil || index.FunctionName == "" {
		return textfile.Errorf(text.Name, 0, "an index of IOHprofiler needs function_name and scenarios")
	}
	for _, s := range index.Scenarios {
		if s.Dimension < 1 || s.Dimension > backend.MaxDim {
			return textfile.Errorf(text.Name, 0, "the dimension %d is outside the range 1 to %d", s.Dimension, backend.MaxDim)
		}
		blocks, err := r.iohData(beside(file, s.Path))
		if err != nil {
			return err
		}
		if unlisted := len(blocks) - len(s.Runs); unlisted > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s has %d runs, of which its index lists %d. The others found no finite value or were not finished, and are left out.",
				s.Path, len(blocks), len(s.Runs)))
		}
		function, optimum := index.function(s.Dimension)
		r.compareAttributes(name(index.Algorithm.Name), fmt.Sprint(function, " ", s.Dimension), fmt.Sprint(index.Attributes))
		for i, run := range s.Runs {
			// The index passes over a run that never had a best value.
			for run.Best.Y != nil && len(blocks) > len(s.Runs)-i && !slices.ContainsFunc(blocks[0], func(p study.CurvePoint) bool { return !math.IsNaN(p.Best) }) {
				blocks = blocks[1:]
			}
			if len(blocks) == 0 || len(blocks[0]) == 0 {
				return textfile.Errorf(text.Name, 0, "it lists %d runs, and %s has fewer", len(s.Runs), s.Path)
			}
			rows := blocks[0]
			blocks = blocks[1:]
			// The data file has ten decimals, and the index has the best value in full.
			for k := range rows {
				if run.Best.Y != nil && rows[k].Evaluations == run.Best.Evals && math.Abs(rows[k].Best-*run.Best.Y) <= 1e-10 {
					rows[k].Best = *run.Best.Y
				}
			}
			r.runs = append(r.runs, loggedRun{
				algorithm: name(index.Algorithm.Name), function: function, dim: s.Dimension, instance: run.Instance, maximize: index.Maximization,
				optimum: optimum, spent: min(max(run.Evals, rows[len(rows)-1].Evaluations), backend.MaxEvaluations), curve: bestSoFar(rows, index.Maximization),
			})
		}
	}
	return nil
}

// compareAttributes warns once of an algorithm whose name stands for several settings on one problem.
func (r *reader) compareAttributes(algorithm, problem, attributes string) {
	if r.attributes == nil {
		r.attributes = map[[2]string]string{}
	}
	key := [2]string{algorithm, problem}
	warning := fmt.Sprintf("Runs with different experiment attributes have the name %s, and are pooled. To compare them, give the folder of each as a source of its own.", algorithm)
	if earlier, ok := r.attributes[key]; ok && earlier != attributes && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
	r.attributes[key] = attributes
}

// function returns our name for the index's function, and the optimum of its logged values.
func (index *iohIndex) function(dim int) (string, float64) {
	id := index.FunctionID
	if id >= 1 && id <= len(iohNames) && !index.Maximization && (strings.EqualFold(index.Suite, "bbob") || index.Suite == "unknown_suite" && index.FunctionName == iohNames[id-1]) {
		return fmt.Sprint("bbob-", id), 0
	}
	if index.Suite != "esgpu" {
		// It must not pass for one of our functions.
		return name(fmt.Sprintf("%s (IOHprofiler f%d)", index.FunctionName, id)), math.NaN()
	}
	if f, err := problem.Lookup(index.FunctionName); err == nil && f.Maximize == index.Maximization && (!f.Fixed || f.Dim == dim) {
		return f.Name, f.Optimum(dim)
	}
	return name(index.FunctionName), math.NaN()
}

func (r *reader) iohData(file string) ([][]study.CurvePoint, error) {
	count, value := -1, -1
	heading := func(line string) bool {
		if unicode.IsDigit(rune(line[0])) {
			return false
		}
		names := strings.Fields(line)
		count, value = slices.Index(names, "evaluations"), slices.Index(names, "raw_y")
		return true
	}
	return r.blocks(file, heading, func(fields []string) (study.CurvePoint, error) {
		if count < 0 || value < 0 {
			return study.CurvePoint{}, errors.New("a run must open with the headings evaluations and raw_y, with a space between them")
		}
		return parseRow(fields, count, value)
	})
}
