package schedule

import (
	"math/bits"
	"slices"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// lowerSelection reports whether op is one of those that choose or move individuals.
func (l *Layout) lowerSelection(op backend.Op) bool {
	switch op := op.(type) {
	case backend.Choose:
		l.choose(op.Picks, op.Among, 0)
	case backend.Truncate:
		keys := l.scratch(0, 8*op.Cost.Width)
		l.phase(op.Cost.Width, elementWork, phase.SortKeys{Keys: phase.OutKeys(keys), Cost: in(op.Cost)})
		l.rank(op.Picks, op.Cost)
	case backend.Tournament:
		keys := l.scratch(0, 8*op.Cost.Width)
		l.phase(op.Cost.Width, drawWork+3*elementWork*op.Opponents, phase.Tournament{
			Over: l.lanes(op.Cost), Random: l.random(op.Cost.Stream), Keys: phase.OutKeys(keys), Cost: in(op.Cost), Opponents: uint32(op.Opponents),
		})
		l.rank(op.Picks, op.Cost)
	case backend.Roulette:
		l.roulette(op)
	case backend.BestNeighbour:
		l.phase(op.Picks.Width, 4*elementWork*(op.Reach+1), phase.BestNeighbour{
			Over: l.lanes(op.Picks), Picks: outWords(op.Picks), Cost: in(op.Cost), Reach: uint32(op.Reach),
		})
	case backend.Join:
		l.phase(op.Dst.Width, elementWork, phase.Join{
			Over: l.lanes(op.Dst), Dst: out(op.Dst), First: in(op.A), Second: in(op.B), FirstWidth: uint32(op.A.Width),
		})
	case backend.Gather:
		l.phase(ceilDiv(op.Dst.Rows, phase.GatherRows)*op.Dst.Width, elementWork*min(op.Dst.Rows, phase.GatherRows), phase.Gather{
			Dst: out(op.Dst), Src: in(op.Src), More: in(op.More), Picks: inWords(op.Picks), Lanes: phase.By(l.Runs * op.Dst.Width),
			Over: l.lanes(op.Dst), Rows: uint32(op.Dst.Rows), SrcWidth: uint32(op.Src.Width), MoreWidth: uint32(op.More.Width),
		})
	default:
		return false
	}
	return true
}

func searchWork(length int) int { return 2 * elementWork * bits.Len(uint(length)) }

// rank sets picks to the positions of the lowest keys in scratch region 0, which have the shape of pool.
func (l *Layout) rank(picks, pool backend.Tensor) {
	l.link(phase.SortGroups{}, phase.MergeLists{})
	width, kept := pool.Width, picks.Width
	// A level's lists go to one pair of scratch regions, and the next level's to the other.
	level := 0
	next := func(lists, span int) (keys, positions phase.Region, room int) {
		if level++; lists == 1 {
			return 0, of[phase.Region](picks), kept
		}
		room = min(kept, span)
		return l.scratch(level%2, 8*lists*room), l.scratch(2+level%2, 4*lists*room), room
	}
	lists, span := ceilDiv(width, phase.SortGroup), phase.SortGroup
	keys, positions, room := next(lists, span)
	l.phase(width, elementWork*min(width, span), phase.SortGroups{
		Over: l.lanes(pool), Keys: phase.InKeys(l.scratch(0, 0)), SortedKeys: phase.OutKeys(keys), Positions: phase.OutWords(positions),
		Lists: uint32(lists), Room: uint32(room),
	})
	for ; lists > 1; lists, span = (lists+1)/2, 2*span {
		mergedKeys, mergedPositions, mergedRoom := next((lists+1)/2, 2*span)
		l.phase(lists*room, searchWork(room), phase.MergeLists{
			Keys: phase.InKeys(keys), Positions: phase.InWords(positions), MergedKeys: phase.OutKeys(mergedKeys),
			MergedPositions: phase.OutWords(mergedPositions), Lists: phase.By(lists), Room: phase.By(room),
			Width: uint32(width), Span: uint32(span), MergedRoom: uint32(mergedRoom),
		})
		keys, positions, room = mergedKeys, mergedPositions, mergedRoom
	}
}

func (l *Layout) roulette(op backend.Roulette) {
	l.link(phase.Extreme{}, phase.SumChunks{})
	width, chunks := op.Cost.Width, chunksOf(op.Cost.Width)
	lowest, weights, marks := l.scratch(1, 8), l.scratch(0, 8*width), l.scratch(2, 4*width)
	var highest, sums phase.Region
	l.extreme(lowest, op.Cost, false, 2)
	if op.Shifted {
		highest = l.scratch(3, 8)
		l.extreme(highest, op.Cost, true, 0)
	}
	l.phase(width, drawWork, phase.Weigh{
		Over: l.lanes(op.Cost), Weights: phase.Out(weights), Cost: in(op.Cost), Lowest: phase.In(lowest), Highest: phase.In(highest),
		HalfLift: op.HalfLift(), Full: lane.FullWeight(width),
	})
	count, work := int(chunks.Count.Value), elementWork*int(chunks.Length)
	if count > 1 {
		sums = l.scratch(1, 8*count)
		l.phase(count, work, phase.SumChunks{Sums: phase.Out(sums), Weights: phase.In(weights), Chunks: chunks})
	}
	l.phase(count, 3*work, phase.MarkWheel{Marks: phase.OutWords(marks), Weights: phase.In(weights), Sums: phase.In(sums), Chunks: chunks})
	l.choose(op.Picks, width, marks)
}

func (l *Layout) choose(picks backend.Tensor, among int, marks phase.Region) {
	l.phase(picks.Width, drawWork+searchWork(among), phase.Choose{Over: l.lanes(picks), Random: l.random(picks.Stream), Choice: phase.Choice{
		Picks: outWords(picks), Marks: phase.InWords(marks), Among: uint32(among), Power: 1 << (bits.Len(uint(among)) - 1),
	}})
}

// parents returns what breeding x takes its parents from. If the picks have just been chosen with the
// random words that breeding draws anyway, it takes that step back and returns the choice instead.
func (l *Layout) parents(x, picks backend.Tensor) (phase.InWords, phase.Choice) {
	for i, s := range slices.Backward(l.steps) {
		if swap, ok := s.arguments.(phase.Swap); ok && swap.First != of[phase.OutKeys](picks) && swap.Second != of[phase.OutKeys](picks) {
			continue
		}
		c, ok := s.arguments.(phase.Choose)
		jumpedOver := slices.ContainsFunc(l.steps, func(s Step) bool { return s.Target > i })
		if !ok || c.Choice.Picks != outWords(picks) || c.Random != l.random(x.Stream) || jumpedOver {
			break
		}
		l.steps = slices.Delete(l.steps, i, i+1)
		return 0, c.Choice
	}
	return inWords(picks), phase.Choice{}
}
