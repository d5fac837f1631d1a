package fit

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/suggest"
	"github.com/esgpu/esgpu/internal/values"
)

// Defaults of the search. The polish does the last digits, so many short runs serve better than a few long ones.
const (
	DefaultRuns        = 256
	DefaultEvaluations = 500 // for each parameter
	DefaultSearchRows  = 1000
)

// ParseStart reads NAME=VALUE pairs, between commas. A parameter that they leave out starts in the middle of its range.
func ParseStart(text string, parameters []Parameter) (start []float64, err error) {
	var names, given []string
	for _, b := range parameters {
		names, start = append(names, b.Name), append(start, b.value((b.coordinate(b.Lower)+b.coordinate(b.Upper))/2))
	}
	for pair := range strings.SplitSeq(text, ",") {
		name, number, _ := strings.Cut(pair, "=")
		name = strings.TrimSpace(name)
		value, err := values.Number(strings.TrimSpace(number))
		switch j := slices.Index(names, name); {
		case err != nil:
			return nil, study.Refuse("start", "%q is not NAME=VALUE; write a=1,b=2.5, or a number for each parameter in order", pair)
		case j < 0:
			return nil, study.Refuse("start", "there is no parameter %q%s", name, suggest.Hint(name, names))
		case slices.Contains(given, name):
			return nil, study.Refuse("start", "%s is given twice", name)
		default:
			start[j], given = value, append(given, name)
		}
	}
	return start, nil
}

// Search completes the settings of the global search. Their Start is in the parameters' own units.
func (p *Problem) Search(s study.Settings) (study.Settings, error) {
	if s.Start != nil && len(s.Start) != len(p.Parameters) {
		return s, study.Refuse("start", "give a number for each of %s", strings.Join(p.names(), ", "))
	}
	total := formula.Total{Parameters: p.names(), Columns: p.Columns, Data: p.sample.columns, Scale: p.sample.scale, Loss: p.Loss.formula()}
	var start []float64
	for i, b := range p.Parameters {
		total.Log = append(total.Log, b.Log)
		s.Lower, s.Upper = append(s.Lower, b.coordinate(b.Lower)), append(s.Upper, b.coordinate(b.Upper))
		if s.Start != nil {
			if b.clamp(s.Start[i]) != s.Start[i] {
				return s, study.Refuse("start", "%s = %v is outside its range, %v to %v", b.Name, s.Start[i], b.Lower, b.Upper)
			}
			start = append(start, b.coordinate(s.Start[i]))
		}
	}
	program, err := p.model.Total(total)
	if err != nil {
		return s, blame("model", fmt.Errorf("%w\nThat is over %d rows; lower --search-rows", err, len(p.sample.lines)))
	}
	p.start = s.Start
	s.Start, s.Fit = start, &study.Fit{Name: p.digest(total) + " " + strings.Join(p.model.Sides, " = "), Loss: program}
	if s.Runs == 0 {
		s.Runs = DefaultRuns
	}
	if s.Generations == nil && s.Evaluations == nil && s.EvaluationsPerDim == nil {
		s.EvaluationsPerDim = []int64{DefaultEvaluations}
	}
	return s, nil
}

// digest covers the numbers in every row, whether the search sees it or not, and not how the file spells them.
func (p *Problem) digest(t formula.Total) string {
	hash := sha256.New()
	_, _ = fmt.Fprintf(hash, "%q %q %v %q %q %d %d", p.Model, t.Parameters, t.Log, t.Columns, t.Loss, len(p.all.lines), len(p.sample.lines))
	for _, column := range append([][]float64{p.all.scale}, p.all.columns...) {
		_ = binary.Write(hash, binary.LittleEndian, column) // a hash takes everything
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
