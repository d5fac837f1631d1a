package fit

import (
	"math"
	"strconv"
	"strings"
)

// plainly writes a number in full, and without an exponent unless it is very large or small.
func plainly(x float64) string {
	if size := math.Abs(x); size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x+0, 'g', -1, 64)
}

// decade returns the exponent of x when it is written with so many digits.
func decade(x float64, digits int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	n, _ := strconv.Atoi(exponent) // 0 if x is not finite
	return n
}

// Justified writes a value down to the second digit of its uncertainty, or to 10 digits if that is NaN or 0.
func Justified(value, uncertainty float64) string {
	const most = 15
	if !(uncertainty > 0) || math.IsInf(uncertainty, 0) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 9, 64), 64)
		return plainly(rounded)
	}
	first := decade(value, most)
	last := max(decade(uncertainty, 2)-1, first-most+1)
	if first < 15 && last >= -12 && last <= 2 && (first >= -4 || last >= -5) {
		return strconv.FormatFloat(value, 'f', max(-last, 0), 64)
	}
	return strconv.FormatFloat(value, 'e', max(first-last, 1), 64)
}

// InFull returns the values as NAME=VALUE with all their digits, if those of Shown would fit the data worse.
// That happens when parameters are so correlated that each can only be known together with the others.
func (p *Problem) InFull(r *Result) string {
	rounded, texts := make([]float64, len(r.Values)), make([]string, len(r.Values))
	for j, text := range r.Shown {
		rounded[j], _ = strconv.ParseFloat(text, 64) // Justified wrote it
		texts[j] = p.Parameters[j].Name + "=" + plainly(r.Values[j])
	}
	if p.at(rounded, p.all).loss <= mul(r.Loss, 1+1/float64(r.Freedom+1))+mul(1e6, p.lossFloor(r.Values, p.all)) {
		return ""
	}
	return strings.Join(texts, ", ")
}
