package cpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestRingOfFloats(t *testing.T) { testRing[float64](t, backend.Float64) }
func TestRingOfWords(t *testing.T)  { testRing[uint32](t, backend.Uint32) }

func testRing[T element](t *testing.T, kind backend.Kind) {
	forWidths(t, 1, func(f *fixture, width int) {
		const slots, rows = 3, 2
		src, dst, ring := f.Tensor(kind, rows, width), f.Tensor(kind, rows, width), f.Tensor(kind, slots*rows, width)
		f.open(3)
		repeat(f, f.RunState.Stop, uint32(backend.Running), uint32(backend.StopTarget))
		item := func(generation int) func(j, run, k int) T {
			if generation < 0 {
				return func(_, _, _ int) T { return 0 }
			}
			return func(j, run, k int) T { return T(1000*k + 100*run + 10*j + generation + 1) }
		}
		for generation := range 8 {
			set(f, src, item(generation))
			f.do(uint32(generation), backend.ReadRing{Dst: dst, Ring: ring}, backend.WriteRing{Ring: ring, Src: src})
			expect(f, dst, item(generation-slots))
		}
		expect(f, ring, func(row, run, k int) T { return item([]int{6, 7, 5}[row/rows])(row%rows, run, k) })
	})
}
