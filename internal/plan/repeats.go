package plan

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/study"
)

// family is what grids must have in common to hold the same configuration.
type family struct {
	algorithm *algorithm.Algorithm
	problem   [sha256.Size]byte
}

// withoutRepeats leaves each configuration only where it first comes up: a copy's
// runs would pass for independent ones. A study's blocks may overlap, a sample may draw a
// point twice, and a parameter may have no effect beside some value of another.
func withoutRepeats(grids []*Grid) ([]*Grid, error) {
	families := make([]family, len(grids))
	members := map[family]int{}
	several := grids[0].Settings != grids[len(grids)-1].Settings
	for i, g := range grids {
		if several {
			families[i] = family{g.Algorithm, g.Problem.digest()}
			members[families[i]]++
		}
	}
	var kept []*Grid
	seen := map[family]map[[sha256.Size]byte]*study.Settings{}
	for i, g := range grids {
		f := families[i]
		if members[f] <= 1 && !g.mayRepeatItself() {
			kept = append(kept, g)
			continue
		}
		if members[f] <= 1 || seen[f] == nil {
			seen[f] = map[[sha256.Size]byte]*study.Settings{}
		}
		pieces, err := g.unseen(seen[f])
		if err != nil {
			return nil, g.Settings.Origin.Locate(err)
		}
		kept = append(kept, pieces...)
	}
	return kept, nil
}

func (g *Grid) mayRepeatItself() bool {
	varied := map[string]bool{}
	for i, p := range g.Algorithm.Params {
		if len(g.params[i]) > 1 {
			varied[p.Name] = true
		}
	}
	for _, p := range g.Algorithm.Params {
		if varied[p.Name] && slices.ContainsFunc(p.Conditions, func(n param.Condition) bool { return n.Concerns(varied) }) {
			return true
		}
	}
	return g.points > 0
}

// unseen adds the grid's configurations to seen, and returns those that were new, in a grid for each program.
func (g *Grid) unseen(seen map[[sha256.Size]byte]*study.Settings) ([]*Grid, error) {
	var pieces []*Grid
	var key []byte
	programs, before, s := map[string]*Grid{}, len(seen), g.Settings
	for index := range g.Size() {
		c := g.Configuration(index)
		key = appendParams(c, binary.LittleEndian.AppendUint64(key[:0], c.Seed), false)
		program := len(key)
		key = AppendNumbers(appendParams(c, key, true), float64(c.Generations), float64(c.Evaluations), c.Target)
		digest := sha256.Sum256(key)
		if first := seen[digest]; first != nil {
			if first.Label != s.Label || first.Runs != s.Runs || first.FirstRun != s.FirstRun {
				return nil, study.Refuse("", "%s on %s repeats a configuration of %v, but with another label or other run numbers; "+
					"leave it out of one block, or make those the same", g.Algorithm.Name, g.Problem.Name, first.Origin)
			}
			continue
		}
		seen[digest] = s
		piece := programs[string(key[:program])]
		if piece == nil {
			piece = new(*g)
			piece.seeds, piece.Shapes, piece.Variants = []uint64{c.Seed}, 1, 0
			programs[string(key[:program])], pieces = piece, append(pieces, piece)
		}
		piece.picks = append(piece.picks, int32(index))
		piece.Variants++
	}
	if g.points == 0 && len(seen)-before == g.Size() {
		return []*Grid{g}, nil
	}
	return pieces, nil
}

// appendParams appends the values of the per-run parameters, or of the others, that have an effect.
func appendParams(c *study.Configuration, key []byte, perRun bool) []byte {
	for i := range c.Algorithm.Params {
		p, v := &c.Algorithm.Params[i], c.Values[i]
		if p.PerRun != perRun {
			continue
		}
		if !p.Acts(c.ValuesOf) {
			v = p.Default
		}
		key = append(append(AppendNumbers(key, v.Number), v.Word...), 0)
	}
	return key
}

func (t *Problem) digest() [sha256.Size]byte {
	key := fmt.Appendf(nil, "%q %v %d %d", t.Name, t.Maximize, len(t.Start), len(t.point))
	return sha256.Sum256(AppendNumbers(key, slices.Concat(t.values, t.Lower, t.Upper, t.Start, t.point)...))
}

// AppendNumbers appends the bytes of numbers to a key, in which -0 is 0.
func AppendNumbers(key []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		if x == 0 {
			x = 0 // not -0
		}
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	return key
}
