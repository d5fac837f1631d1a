package named

import "math"

// Agreement is the rule of Agree, in words.
const Agreement = "every variable within 0.1% of its best value, plus a millionth of its range if the scale is linear; whole numbers and steps equal"

// Agree reports whether x is the same answer as best.
func (p *Problem) Agree(x, best []float64) bool {
	for i, v := range p.Variables {
		slack := math.Abs(best[i]) / 1e3
		if v.Step > 0 {
			slack = 0
		} else if !v.Log && v.Endless() {
			slack += 1e-6
		} else if !v.Log {
			slack += (v.Upper - v.Lower) / 1e6
		}
		if !(math.Abs(x[i]-best[i]) <= slack) {
			return false
		}
	}
	return true
}
