package schedule

import (
	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// lowerMatrices reports whether op is one of those that use a matrix of each run.
func (l *Layout) lowerMatrices(op backend.Op) bool {
	runs := phase.By(l.Runs)
	switch op := op.(type) {
	case backend.Transform:
		n, lanes := op.Src.Rows, l.lanes(op.Dst)
		l.phase(n*op.Dst.Width, elementWork*n, phase.Transform{
			Over: lanes, Dst: out(op.Dst), Matrix: in(op.Matrix), Src: in(op.Src), Lanes: phase.By(int(lanes.Count)), Runs: runs.Value, N: uint32(n),
		})
	case backend.RankUpdate:
		n := op.Steps.Rows
		l.phase(n*(n+1)/2, drawWork+elementWork*op.Steps.Width, phase.RankUpdate{
			Matrix: out(op.Matrix), Decay: in(op.Decay), Path: in(op.Path), Steps: in(op.Steps), Weights: in(op.Weights),
			PathRate: op.PathRate, Runs: runs, N: phase.By(n), Width: uint32(op.Steps.Width),
		})
	case backend.Cholesky:
		n, row := op.Matrix.Rows, len(l.steps)
		l.phase(n, drawWork+elementWork*n/2, phase.CholeskyRow{
			Over: l.lanes(op.Factor), Factor: out(op.Factor), Pivots: out(op.Pivots), Matrix: in(op.Matrix), Runs: runs.Value,
		})
		l.control(phase.NextRound, n, row, 0)
	case backend.Correlate:
		n, lanes := op.Src.Rows, l.lanes(op.Dst)
		l.phase(n*op.Dst.Width, elementWork*n, phase.Correlate{
			Over: lanes, Dst: out(op.Dst), Factor: in(op.Factor), Src: in(op.Src), Lanes: phase.By(int(lanes.Count)), Runs: runs.Value, N: uint32(n),
		})
	case backend.UpdateMatrix:
		n := op.Steps.Rows
		l.phase((n+1)*ceilDiv(n, 2), drawWork+elementWork*op.Steps.Width, phase.UpdateMatrix{
			Matrix: out(op.Matrix), Diagonal: out(op.Diagonal), Decay: in(op.Decay), Path: in(op.Path), Steps: in(op.Steps), Weights: in(op.Weights),
			PathRate: op.PathRate, Runs: runs, Entries: phase.By(n + 1), Width: uint32(op.Steps.Width),
		})
	case backend.Eigen:
		l.eigen(op)
	case backend.AddPit:
		rows := op.Pit.Rows
		l.phase(rows, elementWork, phase.AddPit{
			Pits: out(op.Pits), Pit: in(op.Pit), When: in(op.When), Count: inWords(op.Count), Runs: runs,
			Slots: uint32(op.Pits.Rows / rows), Elements: uint32(rows * l.Runs),
		})
		l.phase(1, elementWork, phase.CountPit{Count: outWords(op.Count), When: in(op.When)})
	case backend.Erode:
		rows := backend.PitRows(op.X.Rows)
		slots := op.Pits.Rows / rows
		l.phase(op.Dst.Width, slots*(drawWork+2*elementWork*rows), phase.Erode{
			Over: l.lanes(op.Dst), Dst: out(op.Dst), Cost: in(op.Cost), X: in(op.X), Pits: in(op.Pits), Count: inWords(op.Count),
			Runs: runs.Value, Dim: uint32(op.X.Rows), Rows: uint32(rows), Slots: uint32(slots),
		})
	default:
		return false
	}
	return true
}

func (l *Layout) eigen(op backend.Eigen) {
	const angleWork, rotationWork = 200, 80
	n := op.Values.Rows
	m := phase.Matrices{Values: out(op.Values), Vectors: out(op.Vectors), Matrix: out(op.Matrix), Runs: phase.By(l.Runs), N: phase.By(n)}
	scale, busy := l.scratch(1, 8), l.scratch(4, 4)
	clearBusy := func() {
		l.phase(1, 0, phase.ClearFlag{Flag: phase.OutWords(busy)})
		l.steps[len(l.steps)-1].Items = 1
	}
	clearBusy()
	l.phase(n, elementWork*n, phase.EigenMeasure{Of: m})
	l.phase(1, drawWork+elementWork*n, phase.EigenScale{
		Of: m, Scale: phase.Out(scale), Busy: phase.OutWords(busy), When: in(op.When), Stop: inWords(l.program.RunState.Stop),
	})
	l.phase(n*n, elementWork, phase.EigenStart{Of: m, Scale: phase.In(scale)})

	slots := (n + 1) / 2
	sweep := l.control(phase.Break, lane.JacobiSweeps, 0, busy)
	clearBusy()
	round := len(l.steps)
	l.phase(n/2, angleWork, phase.EigenAngles{Of: m, Scale: phase.In(scale), Busy: phase.OutWords(busy)})
	l.phase(slots*(slots-1)/2+n/2*n, rotationWork, phase.EigenRotate{Of: m, Scale: phase.In(scale), Slots: phase.By(slots)})
	l.control(phase.NextRound, (n-1)|1, round, 0)
	l.control(phase.Goto, 0, sweep, 0)
	l.steps[sweep].Target = len(l.steps)
	l.phase(n*n, elementWork, phase.EigenFinish{Of: m, Scale: phase.In(scale)})
}
