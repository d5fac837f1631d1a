package simd

import "github.com/esgpu/esgpu/internal/lane"

// donors takes each lane's own position from its individual word.
func donors(a, b, c, w0, w1, w2, individual []uint32, stream, n uint32) {
	for i := range a {
		a[i], b[i], c[i] = lane.Donors(w0[i], w1[i], w2[i], individual[i]-stream, n)
	}
}

func displace(dst, base, weight, to, from []float64) {
	for i := range dst {
		dst[i] = lane.Displace(base[i], weight[i], to[i], from[i])
	}
}

// cross reports whether any lane has left the interval.
func cross(dst, x, mutant, rate []float64, w, forced []uint32, j, lower, upper float64) (outside bool) {
	for i := range dst {
		v := lane.Cross(x[i], mutant[i], rate[i], w[i], forced[i], j)
		dst[i] = v
		outside = outside || lane.Outside(v, lower, upper)
	}
	return outside
}

func accelerate(velocity, x, own, guide, inertia, cognitive, social []float64, w0, w1 []uint32) {
	for i := range velocity {
		v := lane.Pull(lane.Mul(inertia[i], velocity[i]), cognitive[i], w0[i], own[i], x[i])
		velocity[i] = lane.Pull(v, social[i], w1[i], guide[i], x[i])
	}
}

// advance reports whether any lane has left the interval.
func advance(x, velocity, limit []float64, width, lower, upper float64) (outside bool) {
	for i := range x {
		moved, kept := lane.Advance(x[i], velocity[i], lane.Mul(limit[i], width), lower, upper)
		x[i], velocity[i] = moved, kept
		outside = outside || lane.Outside(moved, lower, upper)
	}
	return outside
}
