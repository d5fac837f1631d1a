package problem

import "github.com/esgpu/esgpu/internal/formula"

// maxRotatedDim is the largest dimension of a function with a rotation, which
// takes time in proportion to dim³ to draw and to dim² to apply.
const maxRotatedDim = 1000

// A table is a name in a formula whose entries depend on the dimension and the parameters.
type table struct {
	formula.Table
	// rows is how many it has, at most, of dim entries each, or square.
	rows  int
	build func(*site) []float64
}

const square = -1

func (t table) isSquare() bool { return t.rows == square }

func list(name string, build func(*site) []float64) table {
	return table{formula.Table{Name: name}, 1, build}
}

func matrix(name string, rows int, build func(*site) []float64) table {
	return table{formula.Table{Name: name, Matrix: true}, rows, build}
}

// A site is what tables are built for.
type site struct {
	dim       int
	values    []float64
	rotations map[int64][]float64 // by seed, since several tables may use one
}

// each returns a value for each coordinate, counted from 0.
func (s *site) each(value func(i int) float64) []float64 { return tabulate(s.dim, value) }

func tabulate(count int, value func(i int) float64) []float64 {
	entries := make([]float64, count)
	for i := range entries {
		entries[i] = value(i)
	}
	return entries
}

// TableSize returns about how many numbers of computed tables Compile's program
// would hold, without computing them. It is 0 for arguments that Compile refuses.
func (f *Function) TableSize(dim int, values ...float64) (size int64) {
	values, err := f.settle(dim, values)
	if err != nil {
		return 0
	}
	for _, t := range f.tablesFor(values) {
		rows := t.rows
		if t.isSquare() {
			rows = dim
		}
		size += int64(rows) * int64(dim)
	}
	return size
}
