package gpu

import (
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
)

// gatherParts is the most tensors that the gather kernel moves: a population's points, step sizes and costs.
const gatherParts = 3

// doAll queues operations, some neighbours in one launch: a small batch's time goes on launches.
func (b *batch) doAll(ops []backend.Op) {
	for len(ops) > 0 {
		done := 1
		switch op := ops[0].(type) {
		case backend.Gather:
			done = b.gather(ops)
		case backend.Choose:
			if breed, ok := breedsFrom(op, ops[1:]); ok {
				b.selfAdapt(breed, op.Among)
				done = 2
			} else {
				b.perLane("choose", op.Picks, 1, op.Picks, op.Among)
			}
		default:
			b.do(op)
		}
		ops = ops[done:]
	}
}

// breedsFrom returns the next operation if it breeds from the choice, and draws the block that makes it.
func breedsFrom(choice backend.Choose, next []backend.Op) (breed backend.SelfAdapt, ok bool) {
	if len(next) > 0 {
		breed, ok = next[0].(backend.SelfAdapt)
	}
	return breed, ok && breed.Picks == choice.Picks && breed.X.Stream == choice.Picks.Stream
}

// gather queues the first operation, with the Gathers after it that move the same individuals, and counts them.
func (b *batch) gather(ops []backend.Op) (done int) {
	first := ops[0].(backend.Gather)
	var parts [gatherParts]backend.Gather
	for ; done < min(len(ops), gatherParts); done++ {
		op, ok := ops[done].(backend.Gather)
		depends := func(earlier backend.Gather) bool {
			return slices.Contains([]backend.Tensor{op.Dst, op.Src, op.More}, earlier.Dst) || op.Dst == earlier.Src || op.Dst == earlier.More
		}
		if !ok || op.Picks != first.Picks || op.Src.Width != first.Src.Width || op.More.Width != first.More.Width ||
			slices.ContainsFunc(parts[:done], depends) {
			break
		}
		parts[done] = op
	}
	args, rows := []any{first.Picks, first.Src.Width, first.More.Width}, 0
	for _, op := range parts {
		args, rows = append(args, op.Dst, op.Src, op.More, op.Dst.Rows), rows+op.Dst.Rows
	}
	b.perLane("gather", first.Dst, rows, args...)
	return done
}
