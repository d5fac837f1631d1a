package schedule

import (
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/backend"
)

// A Card is what a schedule must know of a GPU. All times are in nanoseconds. They are estimated, because
// timing would make the order of events vary, and a launch must be cut short before it has begun.
type Card struct {
	Multiprocessors int
	// These are the most shared memory, in bytes, that a block may ask for, and that a multiprocessor has.
	SharedPerBlock, SharedPerMultiprocessor int
	// InstructionTime is what a thread takes for one, on a full multiprocessor.
	InstructionTime float64
	// LaunchTime is the longest that a launch should take.
	LaunchTime float64
}

// LaunchTime is a twentieth of the two seconds that a display's watchdog allows. The rest is for
// the launches on other streams, and for the estimates' errors.
const LaunchTime = 1e8

const (
	warp = 32
	// tilesPerMultiprocessor is the fewest with which one can work while another waits at a barrier.
	tilesPerMultiprocessor = 2
	// spreadThreads is the size of the blocks that share a tile.
	spreadThreads = 256
	// reservedShared is what the driver keeps of shared memory for each block.
	reservedShared = 1024
	// tileLanes is enough individuals in a tile to pay for its steps' overhead.
	tileLanes = 1024
	// launchOverhead is what the host takes to start a launch.
	launchOverhead = 5000
	// maxItemTime is the longest that a thread may take for one item, which no launch can cut short.
	maxItemTime = 1e9
	// maxPace bounds the generations that stopped runs take up room before they are packed away.
	maxPace = 128
	// usualSweeps is more than Jacobi's method takes on nearly any matrix, and a quarter of the most that it may.
	usualSweeps = 16
)

// Check refuses a program with an item that would take a thread too long.
func (c Card) Check(l *Layout) error {
	for _, s := range slices.Concat(l.first, l.step) {
		if float64(s.work)*c.InstructionTime > maxItemTime {
			return fmt.Errorf("%w: one evaluation would keep a thread busy for over a second", backend.ErrUnsuited)
		}
	}
	return nil
}

// TileRuns returns how many of a batch's runs to put in a tile, given the layout for one. More runs keep a warp's
// lanes busy in the phases that have an item for each, but the tiles must fill the card and should fit in shared memory.
func (c Card) TileRuns(one *Layout, runs int) int {
	most := min(ceilDiv(runs, tilesPerMultiprocessor*c.Multiprocessors), tileLanes/one.program.Widest(), int(maxRegionBytes/one.largest()))
	loop := one.loop()
	room, each := int64(c.SharedPerBlock-tableBytes(loop)), int64(0)
	for _, r := range one.residents(loop, math.MaxInt) {
		if region := &one.regions[r.region]; region.constants == nil {
			room, each = room-phase.StrideUnit, each+region.bytes
		} else if region.bytes < room/4 {
			room -= region.padded()
		}
	}
	// A tile takes a whole multiprocessor's shared memory only if half would hold less than a warp of runs.
	if half := room - int64(c.SharedPerBlock-c.SharedPerMultiprocessor/tilesPerMultiprocessor+reservedShared); warp*each <= half {
		room = min(room, half)
	}
	if each <= room {
		// Keeping all in shared memory is not worth idle threads.
		most = min(most, max(int(room/each), phase.MaxThreads/usualItems(one.step)))
	}
	if most >= warp {
		return most / warp * warp
	}
	return ceilDiv(runs, ceilDiv(runs, max(most, 1)))
}

// usualItems returns those of the step that does most.
func usualItems(steps []Step) int {
	items, heaviest := 1, int64(0)
	for _, s := range steps {
		if work := int64(s.Items) * s.work; work > heaviest {
			items, heaviest = s.Items, work
		}
	}
	return items
}

// Threads returns the size of the blocks that take so many tiles through some steps. The more
// blocks a multiprocessor has, the fewer threads each needs, and those share the overhead of a step among more items.
func (c Card) Threads(steps []Step, tiles, sharedBytes int) int {
	items := usualItems(steps)
	blocks := max(1, min(ceilDiv(tiles, c.Multiprocessors), c.SharedPerMultiprocessor/(sharedBytes+reservedShared)))
	most := min(phase.MaxThreads, roundUp(ceilDiv(backend.ThreadsPerMultiprocessor, blocks), warp))
	return roundUp(ceilDiv(items, ceilDiv(items, most)), warp)
}

// total adds up the times of some steps, for the generation that does most and for the mean one.
func total(steps []Step, timeOf func(Step) float64) (longest, mean float64) {
	repeats, shares := slices.Repeat([]float64{1}, len(steps)), slices.Repeat([]float64{1}, len(steps))
	scale := func(counts []float64, by float64) {
		for i := range counts {
			counts[i] *= by
		}
	}
	for i, s := range steps {
		switch s.Control {
		case phase.Periodic:
			scale(shares[i:s.Target], 1/float64(s.Items))
		case phase.Break:
			scale(repeats[i:s.Target], usualSweeps)
		case phase.NextRound:
			scale(repeats[s.Target:i], float64(s.Items))
		}
	}
	for i, s := range steps {
		if s.Control == 0 {
			t := timeOf(s) * repeats[i]
			longest, mean = longest+t, mean+t*shares[i]
		}
	}
	return longest, mean
}

func (c Card) threads() int { return c.Multiprocessors * backend.ThreadsPerMultiprocessor }

// stepTime is that of a step's items in so many tiles, each with so many threads.
func (c Card) stepTime(s Step, tiles, threads int) float64 {
	turns := max(float64(ceilDiv(s.Items, threads)), float64(roundUp(s.Items, warp))*float64(tiles)/float64(c.threads()))
	return turns * float64(s.work) * c.InstructionTime
}

// A Course says how to do a generation's steps.
type Course struct {
	// Spread gives each step a launch, and a tile many blocks. Otherwise a block does all the steps for its tile.
	Spread bool
	// Pace is the generations that fit in the card's LaunchTime, at least 1.
	Pace int
	// Time is that of the longest generation.
	Time float64
}

// Course spreads the steps if that is much faster, as it is for a few huge populations, or if one launch of them all would be too long.
func (c Card) Course(steps []Step, tiles int) Course {
	longest, mean := total(steps, func(s Step) float64 { return c.stepTime(s, tiles, phase.MaxThreads) })
	spreadLongest, spreadMean := total(steps, func(s Step) float64 { return launchOverhead + c.stepTime(s, tiles, c.threads()) })
	spread := longest > c.LaunchTime || 2*spreadMean < mean || tableBytes(steps)+2*stepBytes > c.SharedPerBlock
	if spread {
		longest, mean = spreadLongest, spreadMean
	}
	return Course{spread, int(min(max(1, 1+(c.LaunchTime-longest)/(mean+1)), maxPace)), longest}
}

// Piece returns how many of a step's items, in each of so many tiles, one spread launch may do.
func (c Card) Piece(s Step, tiles int) int {
	turns := max(1, c.LaunchTime/(float64(s.work)*c.InstructionTime))
	return int(min(float64(s.Items), max(warp, turns*float64(c.threads())/float64(tiles))))
}

// Grid returns the blocks for each tile and their threads, to spread so many items of each tile over the card.
func (c Card) Grid(items, tiles int) (blocksPerTile, threads int) {
	// Several blocks in turn on a multiprocessor even out their ends.
	const turns = 8
	threads = min(spreadThreads, roundUp(items, warp))
	return min(ceilDiv(items, threads), ceilDiv(turns*c.threads()/threads, tiles)), threads
}
