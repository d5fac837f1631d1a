package logread

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/textfile"
	"github.com/esgpu/esgpu/internal/tomlfile"
)

var (
	cocoSetting = regexp.MustCompile(`(\w+)\s*=\s*(?:'([^']*)'|"([^"]*)"|([^,\s]*))`)
	cocoRun     = regexp.MustCompile(`^(\d+)(?::\s*([-+.\deE]+)\s*\|.*)?$`)
)

// coco reads an index. Each of its entries has a line of settings, a comment, and a line of data files with their runs.
func (r *reader) coco(index string) error {
	text, err := r.tree.text(index)
	if err != nil {
		return err
	}
	var model *loggedRun
	earlier := len(r.runs)
	var constrained bool
	// Several entries may go on in one data file.
	blocks := map[string][][]study.CurvePoint{}
	for i, line := range strings.Split(text.Content, "\n") {
		switch line = strings.TrimSpace(line); {
		case line == "":
		case strings.HasPrefix(line, "%"):
			if model != nil && strings.HasPrefix(line, "% Combination of ") {
				r.Virtual[model.algorithm] = true
			}
		case strings.Contains(line, "funcId") || strings.Contains(line, "logger ="):
			model, constrained, err = cocoEntry(line, path.Base(path.Dir(path.Join(r.tree.root, index))))
		case model == nil:
			err = fmt.Errorf("%s is not a line of a COCO index, which starts with funcId, DIM and algId", tomlfile.Excerpt(line))
		default:
			err = r.cocoRuns(index, line, *model, constrained, blocks)
		}
		if located, ok := errors.AsType[*textfile.Error](err); ok && located.Line > 0 {
			return err
		} else if err != nil {
			return &textfile.Error{File: text.Name, Line: i + 1, Err: err}
		}
	}
	if len(r.runs) == earlier {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The index %s lists no finished run.", text.Name))
	}
	return nil
}

func cocoEntry(line, folder string) (run *loggedRun, constrained bool, err error) {
	settings := map[string]string{}
	for _, match := range cocoSetting.FindAllStringSubmatch(line, -1) {
		settings[match[1]] = match[2] + match[3] + match[4]
	}
	id, errID := strconv.Atoi(settings["funcId"])
	dim, errDim := strconv.Atoi(settings["DIM"])
	suite := settings["suite"]
	switch {
	case strings.Contains(suite+settings["logger"], "biobj"):
		return nil, false, errors.New("these runs have two objectives, and esgpu compares runs that have one")
	case settings["maximization"] != "":
		return nil, false, errors.New("this is the format of IOHprofiler before version 0.3.3; esgpu reads the one that has an index in JSON")
	case errID != nil || errDim != nil || id < 1 || dim < 1 || dim > backend.MaxDim:
		return nil, false, errors.New("an entry needs funcId and DIM, as whole numbers from 1")
	case suite == "":
		// The first logs name none.
		suite = map[bool]string{true: "bbob", false: "bbob-noisy"}[id <= 24]
	}
	return &loggedRun{algorithm: name(cmp.Or(strings.TrimSpace(settings["algId"]), folder)), function: name(fmt.Sprintf("%s-%d", suite, id)), dim: dim},
		strings.Contains(suite, "constrained"), nil
}

// name puts other people's text on one line.
func name(text string) string {
	return cmp.Or(strings.Join(strings.Fields(strings.ToValidUTF8(text, "?")), " "), "unnamed")
}

func (r *reader) cocoRuns(index, line string, model loggedRun, constrained bool, blocks map[string][][]study.CurvePoint) (err error) {
	file := ""
	for item := range strings.SplitSeq(line, ",") {
		item = strings.TrimSpace(item)
		match := cocoRun.FindStringSubmatch(item)
		switch {
		case strings.HasSuffix(item, ".dat"):
			file = beside(index, item)
			if _, read := blocks[file]; !read {
				if blocks[file], err = r.cocoData(file, constrained); err != nil {
					return err
				}
			}
			continue
		case item == "" || strings.Contains(item, "="):
			continue
		case match == nil || file == "":
			return fmt.Errorf("%s is neither a data file nor a run, written as in 1:250|3.2e-09", tomlfile.Excerpt(item))
		}
		var rows []study.CurvePoint
		if len(blocks[file]) > 0 {
			rows, blocks[file] = blocks[file][0], blocks[file][1:]
		}
		if match[2] == "" {
			r.Warnings = append(r.Warnings, fmt.Sprintf("A run of %s on %s was not finished, and is left out.", model.algorithm, model.function))
			continue
		} else if len(rows) == 0 {
			return fmt.Errorf("%s has fewer runs than this line lists", file)
		}
		run := model
		run.curve = bestSoFar(rows, false)
		run.instance, _ = strconv.Atoi(match[1])
		// The index leaves out the evaluations of constraints.
		listed, _ := evaluations(match[2])
		run.spent = max(listed, rows[len(rows)-1].Evaluations)
		r.runs = append(r.runs, run)
	}
	return nil
}

// cocoData returns each run's rows from a .dat file, and from its .tdat if there is one.
func (r *reader) cocoData(file string, constrained bool) ([][]study.CurvePoint, error) {
	row := func(fields []string) (study.CurvePoint, error) {
		point, err := parseRow(fields, 0, 2)
		if err == nil && constrained {
			more, _ := evaluations(fields[1])
			point.Evaluations += more
		}
		return point, err
	}
	heading := func(line string) bool { return line[0] == '%' }
	targets, err := r.blocks(file, heading, row)
	if err != nil {
		return nil, err
	}
	budgets, err := r.blocks(strings.TrimSuffix(file, ".dat")+".tdat", heading, row)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for i := range min(len(targets), len(budgets)) {
		targets[i] = slices.Concat(targets[i], budgets[i])
	}
	return targets, nil
}

// blocks reads a data file, in which each run opens with one or more headings.
func (r *reader) blocks(file string, isHeading func(string) bool, row func(fields []string) (study.CurvePoint, error)) (runs [][]study.CurvePoint, err error) {
	text, err := r.tree.text(file)
	if err != nil {
		return nil, err
	}
	number, previous := 0, ""
	for line := range strings.Lines(text.Content) {
		if number, line = number+1, strings.TrimSpace(line); line == "" {
			continue
		} else if isHeading(line) {
			// The same heading again means a run without rows.
			if len(runs) == 0 || len(runs[len(runs)-1]) > 0 || line[:min(len(line), 12)] == previous {
				runs = append(runs, nil)
			}
			previous = line[:min(len(line), 12)]
			continue
		}
		point, err := row(strings.Fields(line))
		if err == nil && len(runs) == 0 {
			err = errors.New("a run must open with a line of headings")
		}
		if err != nil {
			return nil, &textfile.Error{File: text.Name, Line: number, Err: err}
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], point)
	}
	return runs, nil
}

func evaluations(text string) (int64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= 0 && x <= backend.MaxEvaluations) {
		return 0, false
	}
	return int64(math.Round(x)), true
}

func parseRow(fields []string, count, value int) (point study.CurvePoint, err error) {
	if len(fields) <= max(count, value) {
		return point, fmt.Errorf("a row needs at least %d numbers, with spaces between them", max(count, value)+1)
	}
	var ok bool
	if point.Evaluations, ok = evaluations(fields[count]); !ok {
		return point, fmt.Errorf("%s is not a number of evaluations", tomlfile.Excerpt(fields[count]))
	}
	point.Evaluations = max(point.Evaluations, 1)
	if fields[value] == "None" || fields[value] == "-nan" { // IOHexperimenter writes the first for an infinity
		point.Best = math.NaN()
	} else if point.Best, err = strconv.ParseFloat(strings.TrimPrefix(fields[value], "+"), 64); err != nil {
		return point, fmt.Errorf("%s is not a number; a log has decimal points, and spaces between its numbers", tomlfile.Excerpt(fields[value]))
	}
	if math.Abs(point.Best) >= math.MaxFloat64 {
		point.Best = math.NaN()
	}
	return point, nil
}
