package cpu

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

// A crossing is a rule with its number of cuts.
type crossing struct {
	rule backend.Recombination
	cuts int
}

var crossings = []crossing{
	{backend.Discrete, 0}, {backend.Intermediate, 0}, {backend.GlobalDiscrete, 0}, {backend.GlobalIntermediate, 0},
	{backend.CutPoints, 0}, {backend.CutPoints, 1}, {backend.CutPoints, 2}, {backend.CutPoints, 5},
}

const testStream = 3

func (f *fixture) recombination(c crossing, rows, from, width int) backend.Recombine {
	op := backend.Recombine{
		Dst: f.floatTensor(rows, width), Src: f.floatTensor(rows, from), Rate: f.floatTensor(1, 1),
		Picks: f.TensorIn(testStream, backend.Uint32, 1, width), Rule: c.rule, Cuts: min(c.cuts, f.Dim()-1),
	}
	if c.rule != backend.GlobalDiscrete && c.rule != backend.GlobalIntermediate {
		op.Mates = f.TensorIn(testStream+1, backend.Uint32, 1, width)
	}
	return op
}

func scaled(word uint32, n int) int { return int(uint64(word) * uint64(n) >> 32) }

// child is coordinate j of one child, as docs/numerics.md describes it.
func child(op backend.Recombine, words func(block int) [4]uint32, rate float64, parents []float64, pick, mate uint32, dim, j int) float64 {
	word := func(i int) uint32 {
		if i == 0 {
			return words(0)[2+op.Variant]
		}
		return words(1 + (i-1)/4*2 + op.Variant)[(i-1)%4]
	}
	anyone := func(i int) float64 { return parents[scaled(word(i), len(parents))] }
	pair := [2]float64{parents[pick], parents[mate]}
	switch {
	case float64(words(0)[0]/2) >= math.Floor(rate*(1<<31)):
		return pair[0]
	case op.Rule == backend.Discrete:
		return pair[word(j/32)>>(j%32)&1]
	case op.Rule == backend.Intermediate:
		return (pair[0] + pair[1]) / 2
	case op.Rule == backend.GlobalDiscrete:
		return anyone(j)
	case op.Rule == backend.GlobalIntermediate && len(parents) <= 512:
		n := len(parents)
		both := scaled(word(j), n*n)
		return (parents[both/n] + parents[both%n]) / 2
	case op.Rule == backend.GlobalIntermediate:
		return (anyone(2*j) + anyone(2*j+1)) / 2
	case op.Cuts == 1 && j > scaled(word(0), dim-1):
		return pair[1]
	}
	made := 0
	for gap := 0; gap < j && op.Cuts > 1; gap++ {
		if scaled(word(gap), dim-1-gap) < op.Cuts-made {
			made++
		}
	}
	return pair[made%2]
}

func TestRecombineFollowsTheManual(t *testing.T) {
	rates := []float64{0, 1, 0.4}
	for _, s := range []struct{ dim, rows, from, width int }{
		{1, 1, 3, 7}, {2, 2, 30, 200}, {6, 1, 17, 33}, {6, 6, 1, 5}, {7, 7, 512, 1}, {7, 7, 513, 3}, {7, 7, 1, 1}, {70, 70, 40, 9},
	} {
		for _, c := range crossings {
			t.Run(fmt.Sprint(s, c), func(t *testing.T) {
				forKernels(t, s.dim, func(f *fixture) {
					op := f.recombination(c, s.rows, s.from, s.width)
					f.open(len(rates))
					repeat(f, op.Rate, rates...)
					src, picks := set(f, op.Src, f.uniform), f.setPicks(op.Picks, s.from)
					mates := picks
					if op.Mates.Present() {
						mates = f.setPicks(op.Mates, s.from)
					}
					for op.Variant = range 2 {
						f.do(9, op)
						expect(f, op.Dst, func(j, run, k int) float64 {
							words := func(b int) [4]uint32 { return philoxWords(run, testStream<<25+k, 9, uint32(3<<24+b)) }
							return child(op, words, rates[run], src[j][run], picks[0][run][k], mates[0][run][k], s.dim, j)
						})
					}
				})
			})
		}
	}
}

func TestRecombineMeans(t *testing.T) {
	const tiny, next = 5e-324, 1 + 0x1p-52
	forKernels(t, 1, func(f *fixture) {
		op := f.recombination(crossing{rule: backend.Intermediate}, 1, 2, 1)
		f.open(7)
		repeat(f, op.Rate, 1.0)
		repeat[uint32](f, op.Mates, 1)
		repeat(f, op.Src, 1, 4, tiny, tiny, 1e300, 1e300, -1e300, 1e300, 0.1, 0.1, 1, next, tiny, 2*tiny)
		f.do(1, op)
		expectPerRun(f, op.Dst, 2.5, tiny, 1e300, 0, 0.1, 1, 2*tiny)
	})
}

// Parent 0 is all zeros and parent 1 all ones, so a child spells out where it came from.
func TestRecombineDistribution(t *testing.T) {
	const dim, width = 5, 20_000
	cuts := func(n int) func(uint) float64 {
		return func(pattern uint) float64 {
			changes := bits.OnesCount((pattern ^ pattern>>1) % (1 << (dim - 1)))
			return float64(oneIf(pattern%2 == 0 && changes == n))
		}
	}
	for _, c := range []struct {
		crossing
		rate   float64
		weight func(pattern uint) float64
	}{
		{crossing{backend.Discrete, 0}, 1, func(uint) float64 { return 1 }},
		{crossing{backend.Discrete, 0}, 0.05, func(p uint) float64 { return 0.05/32 + 0.95*float64(oneIf(p == 0)) }},
		{crossing{backend.GlobalDiscrete, 0}, 0.5, func(p uint) float64 { return 1.0/32 + float64(oneIf(p == 0)) }},
		// A mean rounds down to 1 only if both parents are 1.
		{crossing{backend.GlobalIntermediate, 0}, 1, func(p uint) float64 { return math.Pow(3, -float64(bits.OnesCount(p))) }},
		{crossing{backend.CutPoints, 1}, 1, cuts(1)},
		{crossing{backend.CutPoints, 2}, 1, cuts(2)},
		{crossing{backend.CutPoints, 3}, 1, cuts(3)},
	} {
		t.Run(fmt.Sprint(c.crossing, c.rate), func(t *testing.T) {
			forKernels(t, dim, func(f *fixture) {
				op := f.recombination(c.crossing, dim, 2, width)
				f.open(1)
				repeat(f, op.Rate, c.rate)
				repeat(f, op.Src, 0.0, 1)
				if op.Mates.Present() {
					repeat[uint32](f, op.Mates, 1)
				}
				f.do(1, op)
				patterns, weights := make([]uint32, width), make([]float64, 1<<dim)
				for j, row := range get[float64](f, op.Dst) {
					for k, x := range row[0] {
						patterns[k] |= uint32(x) << j
					}
				}
				for pattern := range weights {
					weights[pattern] = c.weight(uint(pattern))
				}
				f.expectProportions(patterns, weights)
			})
		})
	}
}
