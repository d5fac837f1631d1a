package schedule

import (
	"slices"

	"github.com/esgpu/esgpu/gpu/internal/phase"
)

// uses returns what a step touches. A use is its own only if the step has an item for each lane of a tensor.
func (l *Layout) uses(s Step) []phase.Use {
	uses := phase.Uses(s.arguments)
	for i := range uses {
		u := &uses[i]
		u.Own = (u.Own || s.Control == phase.NextGeneration) && l.regions[u.Region].lanes == s.Items
	}
	return uses
}

func conflict(earlier, later []phase.Use) bool {
	return slices.ContainsFunc(earlier, func(a phase.Use) bool {
		return slices.ContainsFunc(later, func(b phase.Use) bool {
			return a.Region == b.Region && (a.Writes || b.Writes) && (!a.Own || !b.Own)
		})
	})
}

// barriers says before which steps a block's threads must wait for each other: where one
// thread would touch what another may have touched since the last barrier, and either writes.
func (l *Layout) barriers(steps []Step) []bool {
	barriers := make([]bool, len(steps))
	for i, s := range steps {
		// NextGeneration has a barrier of its own.
		if s.Control != 0 && s.Control != phase.NextGeneration && s.Control != phase.End && s.Target <= i {
			barriers[s.Target] = true
		}
	}
	var since []phase.Use
	jumpedWith := map[int][]phase.Use{}
	for i, s := range steps {
		uses := l.uses(s)
		since = slices.Concat(since, jumpedWith[i])
		if barriers[i] = barriers[i] || conflict(since, uses); barriers[i] {
			since = nil
		}
		if since = append(since, uses...); s.Target > i {
			jumpedWith[s.Target] = slices.Concat(jumpedWith[s.Target], since)
		}
	}
	return barriers
}
