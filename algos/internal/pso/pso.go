// Package pso is the particle swarm. It imports algorithm, backend and param.
package pso

import (
	"math"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

const (
	group = "Particle swarm"
	ring  = "ring"
)

// PSO has as defaults Clerc and Kennedy's constriction (2002) for φ = 4.1, multiplied out: χ and 2.05χ.
var PSO = &algorithm.Algorithm{
	Name: "pso", About: "particle swarm: each is drawn to its own best point and to its neighbours'",
	Method: "particle swarm",
	Params: []param.Param{
		algorithm.PopulationParam(40, 2), algorithm.StartSpread, algorithm.StartScale,
		param.Number(group, "inertia", "w, the share of its velocity that a particle keeps", 0.7298, 0, 2),
		param.Number(group, "cognitive", "c₁, the pull of a particle's own best point", 1.49618, 0, 10),
		param.Number(group, "social", "c₂, the pull of its neighbourhood's best point", 1.49618, 0, 10),
		param.Number(group, "velocity-limit", "the longest move in a generation, as a share of each coordinate's range", 0.5, 1e-15, 1).Or(param.None),
		param.OneOf(group, "neighbourhood", "whose best points a particle knows: those beside it on a ring, or everyone's", ring, "global"),
		param.Whole(group, "neighbours", "the neighbours on each side in the ring", 2, 1, 1000).When(param.With("neighbourhood", ring)),
		algorithm.BoundaryParam("clip"), algorithm.MeanTarget,
	},
	Write: write,
}

func write(b *algorithm.Builder) {
	size := b.Count("population", 0)
	b.FirstEvaluations, b.StepEvaluations = size, size
	swarm, own := b.Population(0, 0, size), b.Population(0, 0, size)
	// The first velocity leads half way to a second random point.
	velocity := b.TensorIn(algorithm.TwinStream, backend.Float64, b.Dim, size)
	b.SampleRegion(swarm.X)
	b.SampleRegion(velocity)
	b.Set("half_way", velocity, "(to[row] - x[row])/2", algorithm.Names{"to": velocity, "x": swarm.X})
	b.Evaluate(swarm)
	for i, t := range own.Parts() {
		b.Copy(t, swarm.Parts()[i])
	}
	b.Record(swarm, swarm, size)

	b.Later()
	guide := b.RunState.BestX
	if b.Word("neighbourhood") == ring {
		picks := b.Picks(size)
		guide = b.Like(own.X)
		b.Do(backend.BestNeighbour{Cost: own.Cost, Picks: picks, Reach: min(b.Count("neighbours", 0), size/2)},
			backend.Gather{Dst: guide, Src: own.X, Picks: picks})
	}
	b.Do(backend.MoveSwarm{
		X: swarm.X, Velocity: velocity, Own: own.X, Guide: guide,
		Inertia: b.Input("inertia"), Cognitive: b.Input("cognitive"), Social: b.Input("social"),
		Limit: b.InputOr("velocity-limit", math.MaxFloat64),
	})
	b.Evaluate(swarm)
	b.Replace(own, swarm, true)
	b.Record(swarm, swarm, size)
}
