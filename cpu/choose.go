package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) choose(op backend.Choose) {
	words := b.pickWords(op.Picks)
	b.kernels.Below(b.output(op.Picks).words[:len(words)], words, uint32(op.Among))
}
