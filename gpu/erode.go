package gpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) addPit(op backend.AddPit) {
	rows := op.Pit.Rows
	b.perLane("add_pit", op.Count, rows, op.Pits, op.Count, op.Pit, op.When, rows, op.Pits.Rows/rows)
}

func (b *batch) erode(op backend.Erode) {
	rows := backend.PitRows(op.X.Rows)
	slots := op.Pits.Rows / rows
	// A pit takes an exp, and two operations for each row.
	b.perLane("erode", op.Dst, slots*(1+rows/50), op.Dst, op.Cost, op.X, op.Pits, op.Count, op.X.Rows, rows, slots)
}
