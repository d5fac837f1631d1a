package fit

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/study"
)

// Defaults of the search. The polish does the last digits, so many short runs serve better than a few long ones.
const (
	DefaultRuns        = 256
	DefaultEvaluations = 500 // for each parameter
	DefaultSearchRows  = 1000
)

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
