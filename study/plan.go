package study

import (
	"cmp"
	"errors"
	"slices"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/cpu"
)

// MaxConfigurations is the size of the largest grid.
const MaxConfigurations = 1_000_000

var errLargeGrid = Refuse("", "the grid has more than %d configurations", MaxConfigurations)

// Plan is a study that has been checked and fitted to this machine's CPU.
// It holds no device: Run opens them and closes them.
type Plan struct {
	// Configurations is the size of the grid, and Runs the number of runs of each.
	Configurations int
	Runs           int64
	// Tolerance is how near the optimum counts as success when there is no target.
	Tolerance float64
	// Evaluations is the total over all runs, if no target stops any.
	Evaluations float64
	// Varied lists the parameters and limits that were given more than one value.
	Varied []Column

	firstRun int64
	blocks   []*block
	threads  int
	choice   choice
	// wideWork is the part of work that has enough lanes for a GPU.
	work, wideWork float64
}

// NewPlan checks the settings. Whatever can be refused is refused here, with an *InputError.
func NewPlan(s Settings) (*Plan, error) {
	s.Runs = cmp.Or(s.Runs, DefaultRuns)
	if err := s.check(); err != nil {
		return nil, err
	}
	p := &Plan{Runs: s.Runs, firstRun: s.FirstRun, Tolerance: DefaultTolerance, Varied: s.varied()}
	if s.Tolerance != nil {
		p.Tolerance = *s.Tolerance
	}
	var err error
	if p.choice, err = s.choice(); err != nil {
		return nil, err
	}
	if err := p.layOut(&s); err != nil {
		return nil, err
	}
	devices, err := cpu.Devices(s.Threads)
	if err != nil {
		return nil, &InputError{Err: err}
	}
	p.threads = len(devices)
	for _, b := range p.blocks {
		if err := p.fit(b, devices[0]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Plan) layOut(s *Settings) error {
	algorithms, err := s.algorithms()
	if err != nil {
		return err
	}
	objectives, err := s.objectives()
	if err != nil {
		return err
	}
	if err := s.checkParams(algorithms, objectives); err != nil {
		return err
	}
	if product(len(algorithms), len(objectives), len(s.Dims), max(1, len(s.Seeds))) > MaxConfigurations {
		return errLargeGrid
	}
	// Every task keeps its box and its compiled objective for the whole study.
	var variables int64
	for _, dim := range s.Dims {
		variables += dim * int64(len(objectives))
	}
	if limit := int64(20 * backend.MaxDim); variables > limit {
		return Refuse("dim", "the problems of the grid have more than %d variables between them", limit)
	}
	tasks, err := s.tasks(objectives)
	if err != nil {
		return err
	}
	for _, a := range algorithms {
		given, err := s.activeParams(a)
		if err != nil {
			return err
		}
		for _, t := range tasks {
			b, err := s.block(a, t, given)
			if err != nil {
				return err
			}
			if p.Configurations += b.size(); p.Configurations > MaxConfigurations {
				return errLargeGrid
			}
			p.blocks = append(p.blocks, b)
		}
	}
	return nil
}

// fit builds every shape of a block once, to check it and to size its batches.
func (p *Plan) fit(b *block, device backend.Device) error {
	least := slices.Min(b.evaluations)
	runsPerLimit := float64(p.Runs) * float64(len(b.seeds)*b.variants/len(b.generations)/len(b.evaluations))
	for shape := range b.shapes {
		in, err := b.instance(shape, b.detail)
		if err != nil {
			return err
		}
		if least < int64(in.FirstEvaluations) {
			return Refuse("evaluations", "%d is less than the %d that the first generation of %s takes",
				least, in.FirstEvaluations, b.algorithm.Name)
		}
		capacity, err := device.Capacity(in.Program)
		if errors.Is(err, backend.ErrTooLarge) {
			return Refuse("", "%s on %s: %w; lower --dim or the population's size", b.algorithm.Name, b.task.name, err)
		} else if err != nil {
			return err
		}
		if capacity, err = b.fitRecords(in, shape, capacity); err != nil {
			return err
		}
		b.capacities = append(b.capacities, capacity)
		p.threads = max(1, min(p.threads, cpu.Workers(in.Program, p.threads)))
		wide := float64(b.variants)*float64(p.Runs)*float64(in.StepEvaluations) >= minGPULanes
		for _, generations := range b.generations {
			for _, evaluations := range b.evaluations {
				w := runsPerLimit * work(in, generations, evaluations)
				p.work += w
				p.Evaluations += w / float64(b.task.Dim())
				if wide {
					p.wideWork += w
				}
			}
		}
	}
	return nil
}
