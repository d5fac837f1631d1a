package gpu

import (
	"fmt"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// searchWork is what a binary search through a population counts for.
const searchWork = 24

// do queues one operation that doAll does not fuse. The arguments are in the order of the kernels' parameters.
func (b *batch) do(op backend.Op) {
	p := b.program
	dim, boundary := p.Dim(), uint32(p.Boundary)
	switch op := op.(type) {
	case backend.InitUniform:
		b.perLane("init_uniform", op.X, dim, op.X, dim, b.box)
	case backend.InitAtStart:
		b.perLane("init_at_start", op.X, dim, op.X, dim, b.start)
	case backend.Fill:
		b.perLane("fill", op.Dst, op.Dst.Rows, op.Dst, op.Dst.Rows, op.Value)
	case backend.Evaluate:
		b.evaluate(op)
	case backend.Compute:
		b.compute(op)
	case backend.Record:
		b.record(op)
	case backend.Reduce:
		b.reduce(op)
	case backend.Covariance:
		b.covariance(op)
	case backend.WriteRing:
		b.copyTensor(b.slot(op.Ring, op.Src), b.tensors[op.Src.ID], op.Src)
	case backend.ReadRing:
		b.copyTensor(b.tensors[op.Dst.ID], b.slot(op.Ring, op.Dst), op.Dst)
	case backend.Eigen:
		b.eigen(op)
	case backend.Sample:
		b.perLane("sample_normal", op.Dst, op.Dst.Rows, op.Dst, op.Dst.Rows)
	case backend.Transform:
		b.transform(op)
	case backend.RankUpdate:
		b.rankUpdate(op)
	case backend.Periodic:
		b.periodic(op)
	case backend.AddPit:
		b.addPit(op)
	case backend.Erode:
		b.erode(op)
	case backend.Truncate:
		b.rank(op.Picks, op.Cost, b.tensors[op.Cost.ID], b.scratch)
	case backend.Tournament:
		b.perLane("tournament", op.Cost, op.Opponents, op.Cost, op.Opponents, b.scratch)
		b.rank(op.Picks, op.Cost, b.scratch, b.scratch+driver.Pointer(op.Cost.Bytes(b.runs)))
	case backend.Roulette:
		b.roulette(op)
	case backend.Join:
		b.perLane("join", op.Dst, 1, op.Dst, op.A, op.A.Width, op.B)
	case backend.Recombine:
		b.perLane("recombine", op.Picks, breedWork*op.Dst.Rows, op.Dst, op.Src, op.Src.Width, op.Picks, op.Mates, op.Rate,
			uint32(op.Rule), op.Cuts, op.Variant, op.Dst.Rows, dim)
	case backend.DifferentialTrial:
		b.perLane("differential_trial", op.Trials, breedWork*dim, op.Trials, op.X, op.Control, op.Best, op.FromCurrent, dim, b.limits, boundary)
	case backend.MoveSwarm:
		b.perLane("move_swarm", op.X, breedWork*dim, op.X, op.Velocity, op.Own, op.Guide, op.Guide.Width,
			op.Inertia, op.Cognitive, op.Social, op.Limit, dim, b.box, b.limits, boundary)
	case backend.BestNeighbour:
		b.perLane("best_neighbour", op.Picks, 2*op.Reach+1, op.Picks, op.Cost, op.Reach)
	case backend.Mutate:
		b.perLane("mutate", op.X, breedWork*dim, op.X, op.Parents, op.Parents.Width, op.Picks, op.Sigma,
			op.CauchyScale, dim, b.limits, boundary)
	case backend.SelfAdapt:
		b.selfAdapt(op, 0)
	case backend.Swap:
		b.tensors[op.A.ID], b.tensors[op.B.ID] = b.tensors[op.B.ID], b.tensors[op.A.ID]
	default:
		b.err = fmt.Errorf("the GPU has no operation %T", op)
	}
}

// selfAdapt first chooses the picks among so many parents, unless that is 0.
func (b *batch) selfAdapt(op backend.SelfAdapt, among int) {
	dim := b.program.Dim()
	b.perLane("self_adapt", op.X, breedWork*dim, op.X, op.Sigma, op.ParentX, op.ParentSigma, op.ParentX.Width,
		op.Picks, among, op.Floor, op.Ceiling, op.TauShared, op.TauOwn, op.CauchyScale, op.SigmaFirst, op.Sigma.Rows < dim,
		dim, b.limits, uint32(b.program.Boundary))
}

// rank sets picks to the positions of the lowest keys, which have the shape of
// pool. It needs 8 bytes of scratch for each key.
func (b *batch) rank(picks, pool backend.Tensor, keys, scratch driver.Pointer) {
	width := pool.Width
	if width <= ptx.Threads {
		b.perRun("truncate_small", pool, 1, searchWork, keys, picks, picks.Width)
		return
	}
	sorted, merged := scratch, scratch+driver.Pointer(4*b.runs*width)
	span := 1
	for ; 2*span < width; span *= 2 {
		b.perLane("truncate_merge", pool, searchWork, keys, sorted, span, merged, width)
		sorted, merged = merged, sorted
	}
	b.perLane("truncate_merge", pool, searchWork, keys, sorted, span, picks, picks.Width)
}

func (b *batch) roulette(op backend.Roulette) {
	width, halfLift := op.Cost.Width, op.HalfLift()
	if width <= ptx.Stretch*ptx.Threads {
		b.perRun("roulette_small", op.Cost, ptx.Stretch, searchWork, op.Cost, halfLift, lane.FullWeight(width), op.Picks, op.Picks.Width,
			op.Picks.Stream)
		return
	}
	b.perRun("roulette_wheel", op.Cost, 1, searchWork, op.Cost, halfLift, lane.FullWeight(width), b.scratch)
	b.perLane("roulette_spin", op.Picks, searchWork, b.scratch, width, op.Picks)
}
