package algorithm

import (
	"fmt"
	"sync"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A run may go through stages, each a program whose generations count from 0: a restart, a smaller
// population, or another method. When one ends, its Next chooses the following one for that run.

// A Stage names one of an algorithm's programs. The zero Stage is the first. From one stage of a run to the
// next, Leg rises or else Size falls, and a run that has had a Kind or a Size never again has neither.
type Stage struct {
	// Leg counts the fresh starts before this one.
	Leg  int
	Kind Kind
	// Size means what the Kind says.
	Size int
}

// Kind says what a stage does.
type Kind uint8

// The kinds of stage.
const (
	// Own is the algorithm's usual program.
	Own Kind = iota
	// Large is a Gaussian search whose population has been doubled Size times, and Small one
	// with a population of Size and a smaller step. Local is one from the run's best point.
	Large
	Small
	Local
	// Descent is a quasi-Newton search from the run's best point, and Hopping one that starts again and again.
	Descent
	Hopping
	// Shade and Axial are differential evolutions whose population has shrunk to Size, unless that is 0.
	Shade
	Axial
)

// The limits of a Stage. The last legs are kept for polishing.
const (
	LastLeg = 1<<11 - 1
	MaxLeg  = LastLeg - 2
	MaxSize = 1<<16 - 1
)

const markedStage = 1 << 30

// ID returns a number below 2³¹ that rises from one stage of a run to the next. For a plain restart it is the Leg.
func (s Stage) ID() int {
	if s.Kind == Own && s.Size == 0 {
		return s.Leg
	}
	// Size 0 comes first.
	return markedStage | s.Leg<<19 | int(s.Kind)<<16 | -s.Size&MaxSize
}

func stageOf(id int) Stage {
	if id < markedStage {
		return Stage{Leg: id}
	}
	return Stage{id >> 19 & LastLeg, Kind(id >> 16 & 7), -id & MaxSize}
}

// Course is what a run takes from one stage to the next. A share is of the run's limit on
// evaluations or on generations, whichever it has used more of.
type Course struct {
	// The present leg is to last From one share To another, and the present stage Until a third.
	From, To, Until float64
	// Ledger is for Next to keep its accounts in.
	Ledger [8]float64
	// Best is the run's best point, in coordinates, and BestCost its cost.
	Best     []float64
	BestCost float64
	// Centre is the program's Centre at the end of the last stage, if it has one.
	Centre []float64
	// Carry is what the next stage Takes, one tensor after another.
	Carry []float64
}

// A Handover tells Next how a run's stage has ended. Next sets the Course for the stage that it returns.
type Handover struct {
	*Course
	Run int64
	// Converged is set unless the stage has reached its share.
	Converged bool
	// Spent is the share that the run has used, and Evaluations the number that the stage took.
	Spent       float64
	Evaluations int64
	// PerEvaluation is the share that one takes, or 0 if there is no limit on them.
	PerEvaluation float64
	// Left has the run's part of each tensor that the program Leaves.
	Left [][]float64
}

// Staging is a program's part in a run that has stages.
type Staging struct {
	Stage Stage
	// Next, unless nil, returns the stage that follows, if there is one.
	Next func(*Handover) (Stage, bool)
	// Horizon is the share by which the run's legs must end, and To and Until are the first Course's.
	Horizon, To, Until float64
	// KeepsCourse says that the run's stages need the Course, so that a saved state must hold it.
	KeepsCourse bool
	// Takes and Leaves are of Float64. What a program Leaves must not change once a run has stopped.
	Takes, Leaves []backend.Tensor
	// Clock, if present, is given how much of its leg a run has behind it, and how much more each generation takes.
	Clock backend.Tensor
	// Centre, if present, is where the search had settled when the run stopped.
	Centre backend.Tensor

	family *family
}

// A family is the programs of all the stages of one request.
type family struct {
	algorithm *Algorithm
	request   Request
	// built has a function for each Stage, which builds it once.
	built sync.Map
}

// At returns the program of the stage with an ID.
func (p *Program) At(id int) (*Program, error) {
	if id == p.Stage.ID() {
		return p, nil
	} else if p.Next == nil && p.Stage == (Stage{}) {
		return nil, fmt.Errorf("%s has no stage %d", p.family.algorithm.Name, id)
	}
	build, _ := p.family.built.LoadOrStore(id, sync.OnceValues(func() (*Program, error) {
		r := p.family.request
		r.stage, r.family = stageOf(id), p.family
		return p.family.algorithm.Build(r)
	}))
	return build.(func() (*Program, error))()
}

// Then has next choose the following stage wherever the program so far has none, or one that it cannot begin within its Horizon.
func (b *Builder) Then(next func(*Handover) (Stage, bool)) {
	own := b.Next
	b.Next = func(h *Handover) (Stage, bool) {
		if own != nil {
			if stage, ok := own(h); ok && b.Affords(stage, h) {
				return stage, true
			}
		}
		return next(h)
	}
}

// Affords reports whether a run can do the first generation of a stage within the Horizon.
func (b *Builder) Affords(stage Stage, h *Handover) bool {
	p, err := b.At(stage.ID())
	// The engine will meet the same error.
	return err != nil || lane.MulAdd(float64(p.FirstEvaluations), h.PerEvaluation, h.Spent) <= b.Horizon
}

// Take declares a tensor that the stage before hands over.
func (b *Builder) Take(rows, width int) backend.Tensor {
	t := b.Floats(rows, width)
	b.Takes = append(b.Takes, t)
	return t
}

// Progress returns, for each run, how much of its leg it has behind it at the start of the generation: from 0 to 1.
func (b *Builder) Progress() backend.Tensor {
	if !b.Clock.Present() {
		b.Clock = b.PerRun(2)
	}
	return b.Derive("progress", 1, "min(clock[1] + t*clock[2], 1)", Names{"clock": b.Clock})
}

// Uniform returns a number from [0, 1) that depends only on the seed, the run, the stage and which one it is.
func (b *Builder) Uniform(run int64, which uint32) float64 {
	w0, w1, _, _ := lane.Philox(uint32(run), 1+which, lane.PurposeRestart, 0, uint32(b.Seed), uint32(b.Seed>>32))
	return lane.Uniform(w0, w1)
}

// key returns the seed of a request's stage, whose generations count from 0 again.
func (r Request) key() uint64 {
	if r.stage == (Stage{}) {
		return r.Seed
	}
	return DeriveSeed(r.Seed, ForStage, uint32(r.stage.ID()))
}

// What a seed may be derived for.
const (
	ForStage uint32 = iota
	ForInstance
	ForAssessment
)

// DeriveSeed returns a seed whose runs are independent of the given one's.
func DeriveSeed(seed uint64, purpose, number uint32) uint64 {
	low, high, _, _ := lane.Philox(purpose, 0, lane.PurposeRestart, number, uint32(seed), uint32(seed>>32))
	return uint64(high)<<32 | uint64(low)
}
