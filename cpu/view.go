package cpu

// A view is rows of floats, from some lane on.
type view struct {
	floats []float64
	stride int
}

// at returns the first value of row i.
func (v view) at(i int) float64 { return v.floats[i*v.stride] }

func (v view) row(i, lanes int) []float64 { return v.floats[i*v.stride:][:lanes] }
