package phase

// A Step is a row of a launch's table: a phase, or a control.
type Step struct {
	// Code is the number of a function of the module, or a Control.
	Code uint32
	// Items is the number of a phase's items.
	Items uint32
	// Arguments is their offset in the table. A control's are a Jump.
	Arguments uint32
	// Barrier, unless 0, makes the block's threads wait for each other first.
	Barrier uint32
}

// A Control chooses the next step.
type Control uint32

// The controls.
const (
	// Periodic jumps unless the generation is a multiple of the parameter.
	Periodic Control = 1<<16 + iota
	// NextRound counts a round, and jumps unless as many are done as the parameter says.
	NextRound
	// Break jumps if the watched word is 0, or if it has failed to jump as often as the parameter says.
	Break
	// Goto jumps.
	Goto
	// NextGeneration ends the launch if it has done its generations, or if all the watched runs have stopped. Otherwise it jumps.
	NextGeneration
	// End ends the launch.
	End
)

// Jump is the arguments of a control. Target is the position of a step in the table.
type Jump struct {
	Watched           InWords
	Target, Parameter uint32
}

// A Resident is a region that a block keeps in shared memory, at Offset, for the length of a launch.
type Resident struct {
	Address uint64
	// Words counts 8 bytes each, and Stride is as in a relocation.
	Offset, Words, Stride uint32
}

// Each 8 bytes of a table have a relocation. It is InShared for an offset in shared memory. Otherwise
// it says how far the value moves from one tile to the next, in multiples of StrideUnit bytes.
const (
	InShared   = 1<<32 - 1
	StrideUnit = 16
)

// Entry is the name of every module's kernel.
const Entry = "run_steps"

// A Launch is the parameters of the entry.
type Launch struct {
	// These are addresses in global memory. The table has so many words of 8 bytes.
	Table, Relocations, Residents uint64
	Words                         int
	// Loaded counts the residents, and Stored the first of them, which are written back.
	Loaded, Stored int
	BlocksPerTile  int
	// The items from Begin up to End are done, in so many Generations from Generation on.
	Begin, End                     int
	Generation, Generations, Round uint32
}

// Parameters returns them in the order of kernels/entry.cu.
func (l *Launch) Parameters() []uint64 {
	return []uint64{
		l.Table, l.Relocations, uint64(l.Words), l.Residents, uint64(l.Loaded), uint64(l.Stored), uint64(l.BlocksPerTile),
		uint64(l.Begin), uint64(l.End), uint64(l.Generation), uint64(l.Generations), uint64(l.Round),
	}
}
