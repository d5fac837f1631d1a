package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// The baselines are compared within ±bound in each coordinate. Every minimum is 0.
const (
	landscapeDim = 10
	bound        = 5
)

type landscape struct{ name, formula string }

func landscapes() []landscape {
	var rows []string
	for _, row := range scaledRotation() {
		rows = append(rows, strings.ReplaceAll(fmt.Sprint(row), " ", ", "))
	}
	return []landscape{
		{"sphere", "sum(i, x[i]^2)"},
		{"ellipsoid", "m = [" + strings.Join(rows, ", ") + "]; sum(i, sum(j, m[i, j]*x[j])^2)"},
		{"rosenbrock", "sum(i, 1, n-1, 100*(x[i+1] - x[i]^2)^2 + (x[i] - 1)^2)"},
	}
}

// scaledRotation returns the M for which |Mx|² is a rotated ellipsoid of condition 10⁶.
func scaledRotation() [][]float64 {
	random, normal := rand.New(rand.NewPCG(1, 2)), make([]float64, landscapeDim*landscapeDim)
	for i := range normal {
		normal[i] = random.NormFloat64()
	}
	var qr mat.QR
	var rotation mat.Dense
	qr.Factorize(mat.NewDense(landscapeDim, landscapeDim, normal))
	qr.QTo(&rotation)
	rows := make([][]float64, landscapeDim)
	for i := range rows {
		for _, entry := range rotation.RawRowView(i) {
			rows[i] = append(rows[i], entry*math.Pow(1e3, float64(i)/(landscapeDim-1)))
		}
	}
	return rows
}

// peerInput is what a peer reads: the dimension, the bound and the ellipsoid's matrix, row by row.
func peerInput() string {
	return fmt.Sprintln(landscapeDim, bound, strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(scaledRotation())))
}
