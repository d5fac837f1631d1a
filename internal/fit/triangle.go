package fit

import "math"

// triangle is the R of a QR factorisation, built a row at a time by Givens rotations, so
// that no Jacobian is stored. gonum's would not give the same bits on every machine.
type triangle [][]float64

func newTriangle(size int) triangle {
	t := make(triangle, size)
	for i := range t {
		t[i] = make([]float64, size)
	}
	return t
}

// add uses up the row.
func (t triangle) add(row []float64) {
	for i, own := range t {
		if row[i] == 0 {
			continue
		}
		length := hypot(own[i], row[i])
		c, s := own[i]/length, row[i]/length
		own[i] = length
		for j := i + 1; j < len(row); j++ {
			own[j], row[j] = mul(c, own[j])+mul(s, row[j]), mul(c, row[j])-mul(s, own[j])
		}
	}
}

func hypot(a, b float64) float64 {
	large, small := max(math.Abs(a), math.Abs(b)), min(math.Abs(a), math.Abs(b))
	if small == 0 {
		return large
	}
	return mul(large, sqrt(1+mul(small/large, small/large)))
}

func (t triangle) norm(column int) (length float64) {
	for _, row := range t {
		length = hypot(length, row[column])
	}
	return length
}

// damped factorises some of the columns, each scaled to length 1, over ridge times the identity.
// Column last comes after them as it is.
func (t triangle) damped(columns []int, ridge float64, last int) triangle {
	d, row, norms := newTriangle(len(columns)+1), make([]float64, len(columns)+1), make([]float64, len(columns))
	for i, column := range columns {
		d[i][i], norms[i] = ridge, t.norm(column)
	}
	for _, own := range t {
		for i, column := range columns {
			row[i] = own[column] / norms[i]
		}
		row[len(columns)] = own[last]
		d.add(row)
	}
	return d
}

// solve returns the multiples of the other columns that come nearest to the last.
func (t triangle) solve() []float64 {
	x := make([]float64, len(t)-1)
	for i := len(x) - 1; i >= 0; i-- {
		rest := t[i][len(x)]
		for j := i + 1; j < len(x); j++ {
			rest -= mul(t[i][j], x[j])
		}
		x[i] = rest / t[i][i]
	}
	return x
}

// remainder is the length of what the other columns cannot explain of the last.
func (t triangle) remainder() float64 { return t[len(t)-1][len(t)-1] }
