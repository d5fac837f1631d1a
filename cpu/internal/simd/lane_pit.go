package simd

import "github.com/esgpu/esgpu/internal/lane"

// These kernels take one pit, as scalars, and many points.

func project(sum, x []float64, weight, centre float64) {
	for i := range sum {
		sum[i] = lane.Project(sum[i], weight, x[i], centre)
	}
}

// project4 is project for four coordinates in turn.
func project4(sum, x0, x1, x2, x3 []float64, w0, w1, w2, w3, c0, c1, c2, c3 float64) {
	for i := range sum {
		half := lane.Project(lane.Project(sum[i], w0, x0[i], c0), w1, x1[i], c1)
		sum[i] = lane.Project(lane.Project(half, w2, x2[i], c2), w3, x3[i], c3)
	}
}

// addSquare reports whether any lane is still in the pit.
func addSquare(squared, y []float64) (inside bool) {
	for i := range squared {
		sum := lane.AddSquare(squared[i], y[i])
		squared[i] = sum
		inside = inside || lane.InPit(sum)
	}
	return inside
}

func erode(costs, squared []float64, depth float64) {
	for i := range costs {
		costs[i] = lane.Erode(costs[i], depth, squared[i])
	}
}

// erodePlane is all of the above for a pit in two dimensions.
func erodePlane(costs, x0, x1 []float64, depth, c0, c1, w00, w01, w10, w11 float64) {
	for i := range costs {
		y0 := lane.Project(lane.Project(0, w00, x0[i], c0), w01, x1[i], c1)
		y1 := lane.Project(lane.Project(0, w10, x0[i], c0), w11, x1[i], c1)
		costs[i] = lane.Erode(costs[i], depth, lane.AddSquare(lane.AddSquare(0, y0), y1))
	}
}
