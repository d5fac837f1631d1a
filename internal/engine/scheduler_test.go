package engine

import (
	"errors"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// narrowed is hardware whose batches hold only a few runs, and whose Open may fail.
type narrowed struct {
	backend.Hardware
	capacity int
	fault    func(runs int) error
}

type narrowedExecutor struct {
	backend.Executor
	narrowed
}

func (h narrowed) Executors(n int) []backend.Executor {
	executors := h.Hardware.Executors(n)
	for i := range executors {
		executors[i] = narrowedExecutor{executors[i], h}
	}
	return executors
}

func (e narrowedExecutor) Capacity(p *backend.Program) (int, error) {
	capacity, err := e.Executor.Capacity(p)
	return min(capacity, e.capacity), err
}

func (e narrowedExecutor) Open(p *backend.Program, runs int) (backend.Batch, error) {
	if e.fault != nil {
		if err := e.fault(runs); err != nil {
			return nil, err
		}
	}
	return e.Executor.Open(p, runs)
}

func TestOtherDevicesResumeInsideAConfiguration(t *testing.T) {
	s := study.Settings{Algorithms: []string{"esss"}, Functions: []string{"two-peaks"}, Seeds: []uint64{1, 2, 3}, Runs: 10, Threads: 1}
	e := mustPlan(t, s)
	sound, opened, errBroken := e.cpu, 0, errors.New("broken")
	e.cpu = narrowed{sound, 5, func(runs int) error {
		if runs > 2 {
			return backend.ErrSplit
		}
		if opened += runs; opened > 17 {
			return errBroken
		}
		return nil
	}}
	var got []study.Result
	sink := &stream{ctx: t.Context(), plan: e.Plan, emit: func(r *study.Result) error { got = append(got, *r); return nil }}
	if err := e.Run(t.Context(), sink); !errors.Is(err, errBroken) || len(got) != 15 {
		t.Fatalf("%d results, then %v", len(got), err)
	}
	e.cpu = sound
	if err := e.Run(t.Context(), sink); err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(got, collect(t, s), func(a, b study.Result) bool { return outcome(a) == outcome(b) }) {
		t.Fatal("the results differ from those of one device")
	}
	if got[14].Configuration != got[15].Configuration {
		t.Error("the interrupted configuration has two pointers, and would be summarised wrongly")
	}
}

func TestBatchesSpanPerRunValuesAndShrinkAtTheEnd(t *testing.T) {
	e := mustPlan(t, study.Settings{
		Algorithms: []string{"esss"}, Functions: []string{"two-peaks"}, Runs: 8, Threads: 2,
		Params: params{"sigma": {"1", "2", "3", "4"}},
	})
	e.cpu = narrowed{e.cpu, 12, nil}
	s := &scheduler{Engine: e, sink: &stream{plan: e.Plan}}
	if err := s.askSink(); err != nil {
		t.Fatal(err)
	}
	var sizes []int
	for j, err := range e.jobs(e.cpuDevices(), s.pending, s.workload.Work, true) {
		if err != nil {
			t.Fatal(err)
		}
		sizes = append(sizes, len(j.runs))
	}
	if want := []int{12, 12, 4, 4}; !slices.Equal(sizes, want) {
		t.Errorf("got %v, want %v", sizes, want)
	}
}
