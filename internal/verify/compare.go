package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/internal/backend"
)

// Case is a program with its inputs.
type Case struct {
	Name    string
	Program *backend.Program
	// Runs is lowered to what both devices can hold.
	Runs        int
	Generations uint32
	// Inputs gives, for some tensors, each element by its position in the host's layout.
	Inputs map[backend.Tensor]func(i int) float64

	// coarse compares after whole generations, and looks closer only if they differ.
	coarse bool
}

// pair is the same batch on the reference and on the device under test.
type pair struct {
	program   *backend.Program
	want, got backend.Batch
}

// Compare steps d and the reference through the case, an operation at a time. After
// generation 2 it packs away the runs that have stopped.
func (c *Case) Compare(d backend.Executor) error {
	if !c.coarse {
		return c.compare(d, 1)
	}
	err := c.compare(d, len(c.Program.First)+len(c.Program.Step))
	if err == nil {
		return nil
	}
	return cmp.Or(c.compare(d, 1), err)
}

// compare looks at the tensors after every so many operations.
func (c *Case) compare(d backend.Executor, stride int) error {
	p, err := c.open(d)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Name, err)
	}
	for generation, ops := uint32(0), c.Program.First; generation <= c.Generations; generation, ops = generation+1, c.Program.Step {
		for from := 0; from < len(ops); from += stride {
			i := min(from+stride, len(ops)) - 1
			err := errors.Join(p.want.Do(ops[from:i+1], generation), p.got.Do(ops[from:i+1], generation))
			if err == nil {
				err = p.differ()
			}
			if err != nil {
				return fmt.Errorf("%s: generation %d, operation %d (%T): %w", c.Name, generation, i, ops[i], err)
			}
		}
		if generation == 2 {
			if err := p.pack(); err != nil {
				return fmt.Errorf("%s: packing: %w", c.Name, err)
			}
		}
	}
	return nil
}

func (c *Case) open(d backend.Executor) (*pair, error) {
	reference, runs := CPUs()[0].Executor, c.Runs
	for _, device := range []backend.Executor{reference, d} {
		capacity, err := device.Capacity(c.Program)
		if err != nil {
			return nil, err
		}
		runs = min(runs, capacity)
	}
	want, err := reference.Open(c.Program, runs)
	if err != nil {
		return nil, err
	}
	got, err := d.Open(c.Program, runs)
	if err != nil {
		return nil, err
	}
	for t, input := range c.Inputs {
		host := t.Host(runs)
		for i := range t.Rows * runs * t.Width {
			if t.Kind == backend.Uint32 {
				host.Uint32s()[i] = uint32(input(i))
			} else {
				host.Float64s()[i] = input(i)
			}
		}
		if err := errors.Join(want.Write(t, host), got.Write(t, host)); err != nil {
			return nil, err
		}
	}
	return &pair{c.Program, want, got}, nil
}

// pack leaves alone a batch in which every run has stopped.
func (p *pair) pack() error {
	stops, err := p.want.Read(p.program.RunState.Stop)
	if err != nil {
		return err
	}
	var running []int
	for run, stop := range stops.Uint32s() {
		if backend.Stop(stop) == backend.Running {
			running = append(running, run)
		}
	}
	if live, err := p.got.Live(); err != nil {
		return err
	} else if live != len(running) {
		return fmt.Errorf("%d runs are live, and should be %d", live, len(running))
	}
	if len(running) == 0 {
		return nil
	}
	if err := errors.Join(p.want.Keep(running), p.got.Keep(running)); err != nil {
		return err
	}
	return p.differ()
}

// differ describes the first element that differs. Of a stopped run only the run state counts.
func (p *pair) differ() error {
	state := p.program.RunState
	stopTensor, err := p.want.Read(state.Stop)
	if err != nil {
		return err
	}
	stops := stopTensor.Uint32s()
	for _, t := range p.program.Tensors {
		want, wantErr := p.want.Read(t)
		got, gotErr := p.got.Read(t)
		if err := errors.Join(wantErr, gotErr); err != nil {
			return err
		}
		wanted, gotten := elements(t, want), elements(t, got)
		for i, w := range wanted {
			run := i / t.Width % len(stops)
			counts := backend.Stop(stops[run]) == backend.Running || t.ID <= state.Stop.ID
			if g := gotten[i]; counts && math.Float64bits(g) != math.Float64bits(w) && (!math.IsNaN(g) || !math.IsNaN(w)) {
				return fmt.Errorf("tensor %d, row %d, run %d, individual %d is %v, and should be %v",
					t.ID, i/t.Width/len(stops), run, i%t.Width, g, w)
			}
		}
	}
	return nil
}

func elements(t backend.Tensor, data *tensor.Dense) []float64 {
	if t.Kind == backend.Float64 {
		return data.Float64s()
	}
	var values []float64
	for _, w := range data.Uint32s() {
		values = append(values, float64(w))
	}
	return values
}
