package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A recombination is a Recombine under way. Every rule chooses a parent for each
// lane and then gathers. A child that does not recombine is given its first
// parent every time, so no rule needs a case for it.
type recombination struct {
	backend.Recombine
	batch *batch
	// gate has lane.Passed set in the children that recombine.
	picks, gate []uint32
	// words holds the rule's words, of which so many have been used.
	words [4][]uint32
	used  uint32
}

// recombine takes and returns the layout, if any, whose first words are in the scratch words: x and σ share it.
func (b *batch) recombine(op backend.Recombine, drawn *layout) *layout {
	l := b.layout(op.Picks)
	if l != drawn {
		b.draw(l.run, l.individual, lane.PurposeRecombine)
	}
	w0, w2, w3 := b.words[0][:len(l.run)], b.words[2][:len(l.run)], b.words[3][:len(l.run)]
	r := recombination{Recombine: op, batch: b, picks: pad(b.wordsOf(op.Picks)), gate: b.spareWords(0, len(w0))}
	r.words[3] = [2][]uint32{w2, w3}[op.Variant]
	b.kernels.Gate(r.gate, w0, b.thresholds(op.Rate, op.Picks.Width))
	switch op.Rule {
	case backend.Discrete:
		r.discrete()
	case backend.Intermediate:
		mates := r.mates()
		for j := range op.Dst.Rows {
			r.average(j, r.picks, mates)
		}
	case backend.GlobalDiscrete:
		for j := range op.Dst.Rows {
			r.inherit(j, r.anyone(1))
		}
	case backend.GlobalIntermediate:
		for j := range op.Dst.Rows {
			first, second := r.anyTwo()
			r.average(j, first, second)
		}
	case backend.CutPoints:
		if op.Cuts == 1 {
			r.oneCut()
		} else {
			r.cutPoints()
		}
	}
	if r.used > 1 {
		return nil
	}
	return l
}

func (r *recombination) discrete() {
	mates, parents := r.mates(), r.spare(2)
	var bits []uint32
	for j := range r.Dst.Rows {
		if j%32 == 0 {
			bits = r.nextWord()
		}
		r.batch.kernels.EitherPick(parents, r.picks, mates, bits, 1<<(j%32))
		r.inherit(j, parents)
	}
}

func (r *recombination) oneCut() {
	mates, parents, cut, gaps := r.mates(), r.spare(2), r.nextWord(), r.batch.program.Dim()-1
	for j := range r.Dst.Rows {
		r.batch.kernels.OneCutPick(parents, r.picks, mates, cut, uint32(gaps), uint32(j))
		r.inherit(j, parents)
	}
}

func (r *recombination) cutPoints() {
	other, current, made := r.mates(), r.spare(2), r.spare(3)
	copy(current, r.picks)
	clear(made)
	for j := range r.Dst.Rows {
		if j > 0 && r.Cuts > 0 {
			r.batch.kernels.ChangeOver(current, other, made, r.nextWord(), uint32(r.batch.program.Dim()-j), uint32(r.Cuts))
		}
		r.inherit(j, current)
	}
}

func (r *recombination) spare(row int) []uint32 { return r.batch.spareWords(row, len(r.picks)) }

// mates returns each child's second parent, in spare row 1.
func (r *recombination) mates() []uint32 {
	mates := r.spare(1)
	r.batch.kernels.EitherPick(mates, r.picks, pad(r.batch.wordsOf(r.Mates)), r.gate, lane.Passed)
	return mates
}

// anyone returns a newly drawn parent for each child, in a spare row.
func (r *recombination) anyone(row int) []uint32 {
	parents := r.spare(row)
	r.batch.kernels.AnyonePick(parents, r.picks, r.gate, r.nextWord(), uint32(r.Src.Width))
	return parents
}

// anyTwo returns two newly drawn parents for each child.
func (r *recombination) anyTwo() (first, second []uint32) {
	if r.Src.Width > lane.MostPaired {
		return r.anyone(1), r.anyone(2)
	}
	first, second = r.spare(1), r.spare(2)
	r.batch.kernels.AnyTwoPicks(first, second, r.picks, r.gate, r.nextWord(), uint32(r.Src.Width))
	return first, second
}

// nextWord returns the rule's next word for each child. It may overwrite the earlier ones.
func (r *recombination) nextWord() []uint32 {
	i, w := r.used, &r.words
	r.used++
	if i%4 == 1 {
		l := r.batch.layout(r.Picks)
		w[0], w[1], w[2], w[3] = r.batch.draw(l.run, l.individual, lane.RulePurpose(i, uint32(r.Variant)))
	}
	return w[(i+3)%4]
}

func (r *recombination) inherit(j int, parents []uint32) {
	r.batch.take(r.batch.output(r.Dst).row(j, 0), &r.Src, j, parents, r.Dst.Width)
}

func (r *recombination) average(j int, first, second []uint32) {
	b := r.batch
	x, y := b.take(b.floats[0], &r.Src, j, first, r.Dst.Width), b.take(b.floats[1], &r.Src, j, second, r.Dst.Width)
	b.kernels.Midpoint(b.output(r.Dst).row(j, len(x)), x, y)
}
