package gpu

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
)

// Work is counted in formula instructions, of at most about 100 float64
// operations each. A display watchdog allows a kernel 2 seconds, and the weakest
// supported card does about 3e10 such operations a second.
const (
	maxLaunchWork = 1 << 28
	maxThreadWork = 1 << 20
	// breedWork is what sampling and moving one coordinate counts for.
	breedWork = 4
)

// launch queues a kernel with so many threads for each run, in as many pieces as
// the work per thread calls for. The kernel's first parameters are the piece's
// range, the number of runs and width, and then come args.
func (b *batch) launch(name string, threads, width, work int, args ...any) {
	if b.err != nil {
		return
	}
	kernel, err := b.device.function(name)
	b.args = append(b.args[:0], 0, 0, uint64(b.runs), uint64(width))
	for _, a := range args {
		b.args = append(b.args, b.word(a))
	}
	const block = ptx.Threads
	total, piece := b.runs*threads, max(b.device.launchWork/max(work, 1)/block, 1)*block
	for first := 0; first < total && err == nil; first += piece {
		end := min(first+piece, total)
		b.args[0], b.args[1] = uint64(first), uint64(end)
		err = b.device.context.Launch(kernel, (end-first+block-1)/block, block, b.args)
	}
	if err != nil {
		b.err = fmt.Errorf("kernel %s: %w", name, err)
	}
}

// perLane launches a kernel that starts with BATCH, with a thread for each
// individual of a tensor, in whose stream it draws.
func (b *batch) perLane(name string, over backend.Tensor, work int, args ...any) {
	b.launch(name, over.Width, over.Width, work, append(b.common(over), args...)...)
}

// perRun launches a kernel that starts with BATCH and a team size, with a team
// for each run. A member takes up to stretch individuals, unless the run is too wide
// for that. work is for each individual.
func (b *batch) perRun(name string, over backend.Tensor, stretch, work int, args ...any) {
	width := over.Width
	team := min(1<<bits.Len(uint((width-1)/stretch)), ptx.Threads)
	b.launch(name, team, width, work*(width/team+1), append(append(b.common(over), team), args...)...)
}

func (b *batch) common(over backend.Tensor) []any {
	return []any{b.program.RunState.Run, b.program.RunState.Stop, b.program.Seed, b.generation, over.Stream}
}

func (b *batch) word(argument any) uint64 {
	switch a := argument.(type) {
	case backend.Tensor:
		if !a.Present() {
			return 0
		}
		return uint64(b.tensors[a.ID])
	case int:
		return uint64(a)
	case uint32:
		return uint64(a)
	case uint64:
		return a
	case float32:
		return uint64(math.Float32bits(a))
	case float64:
		return math.Float64bits(a)
	case bool:
		if a {
			return 1
		}
		return 0
	}
	panic(fmt.Sprintf("gpu: a kernel cannot take a %T", argument))
}
