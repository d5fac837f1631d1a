package fit

import (
	"math"
	"math/bits"
	"slices"
)

// rows holds columns of data. scale is nil, or the root of each row's weight.
type rows struct {
	columns [][]float64
	scale   []float64
	lines   []int
	// compensated has the model computed with about twice the digits.
	compensated bool
}

func (r rows) pick(indices []int) rows {
	picked := rows{scale: gather(r.scale, indices), lines: gather(r.lines, indices)}
	for _, column := range r.columns {
		picked.columns = append(picked.columns, gather(column, indices))
	}
	return picked
}

// centred returns the rows with each column that is far from 0 moved next to it.
func (r rows) centred() rows {
	const far = 10
	r.columns = slices.Clone(r.columns)
	for c, column := range r.columns {
		if low, high := slices.Min(column), slices.Max(column); math.Abs(low) > mul(far, high-low) && high > low {
			r.columns[c] = nil
			for _, x := range column {
				r.columns[c] = append(r.columns[c], x-low+(high-low))
			}
		}
	}
	return r
}

func gather[T any](from []T, indices []int) (to []T) {
	if from != nil {
		for _, i := range indices {
			to = append(to, from[i])
		}
	}
	return to
}

func (r rows) scaleOf(row int) float64 {
	if r.scale == nil {
		return 1
	}
	return r.scale[row]
}

// spread picks one of n rows from each of count equal stretches. Its place in the
// stretch follows the golden ratio, so as not to keep step with a pattern in the rows.
func spread(n, count int) []int {
	count = min(n, count)
	indices := make([]int, count)
	for i := range indices {
		from, to := int64(i)*int64(n)/int64(count), int64(i+1)*int64(n)/int64(count)
		offset, _ := bits.Mul64(uint64(i)*0x9e3779b97f4a7c15, uint64(to-from))
		indices[i] = int(from) + int(offset)
	}
	return indices
}

// sample adds each column's extremes to a spread of rows, since there a model is likeliest to be undefined.
func (r rows) sample(count int) rows {
	indices := spread(len(r.lines), count)
	for _, column := range r.columns {
		indices = append(indices, slices.Index(column, slices.Min(column)), slices.Index(column, slices.Max(column)))
	}
	slices.Sort(indices)
	return r.pick(slices.Compact(indices))
}
