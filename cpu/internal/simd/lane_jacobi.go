package simd

import "github.com/esgpu/esgpu/internal/lane"

// jacobiAngle reports whether any lane is to be rotated.
func jacobiAngle(pp, qq, pq, sine, halfTan []float64) (turns bool) {
	for i := range pp {
		newPP, newQQ, newPQ, s, h := lane.JacobiAngle(pp[i], qq[i], pq[i])
		pp[i], qq[i], pq[i], sine[i], halfTan[i] = newPP, newQQ, newPQ, s, h
		turns = turns || s != 0
	}
	return turns
}

// rotateEach turns each lane by its own angle.
func rotateEach(p, q, sine, halfTan []float64) {
	for i := range p {
		p[i], q[i] = lane.Rotate(p[i], q[i], sine[i], halfTan[i])
	}
}

// rotateAll turns every lane by one angle, which is not 0.
func rotateAll(p, q []float64, sine, halfTan float64) {
	for i := range p {
		p[i], q[i] = lane.Turn(p[i], q[i], sine, halfTan)
	}
}
