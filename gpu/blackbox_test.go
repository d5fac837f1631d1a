package gpu

import (
	"errors"
	"slices"
	"testing"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestDeviceHostSeesOnlyLiveRuns(t *testing.T) {
	var seen backend.Points
	var failure error
	p := program(backend.BlackBoxObjective(2))
	p.Maximize, p.BlackBox = true, func(points *backend.Points) error {
		for i := range points.Values {
			points.Values[i] = points.At(i)[0] * points.At(i)[1]
		}
		seen = *points
		return failure
	}
	op := backend.Evaluate{X: p.Tensor(backend.Float64, 2, 2), Cost: p.Tensor(backend.Float64, 1, 2)}
	p.First = []backend.Op{op}
	b, err := device(t).Open(p, 3)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(
		b.Write(op.X, tensor.New(tensor.WithShape(2, 3, 2), tensor.WithBacking([]float64{1, 2, 3, 4, 5, 6, 10, 20, 30, 40, 50, 60}))),
		b.Write(p.RunState.Stop, tensor.New(tensor.WithShape(1, 3, 1), tensor.WithBacking([]uint32{0, uint32(backend.StopTarget), 0}))),
		b.Do([]backend.Op{op}, 9),
	); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(seen.X, []float64{1, 10, 2, 20, 5, 50, 6, 60}) || !slices.Equal(seen.Positions, []int{0, 2}) || seen.Generation != 9 {
		t.Errorf("the host saw %+v", seen)
	}
	costs, err := b.Read(op.Cost)
	if got := costs.Float64s(); err != nil || !slices.Equal(slices.Delete(got, 2, 4), []float64{-10, -40, -250, -360}) {
		t.Errorf("the live runs' costs are %v, %v", got, err)
	}
	failure = errors.New("broken")
	if err := b.Do([]backend.Op{op}, 10); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
