package study

// Evaluation is one call of the objective. Values are as in a Result.
type Evaluation struct {
	// Number counts from 1: by generation, and within one by position.
	Number int64
	// Value is its own, and Best the best up to and including it.
	Value, Best float64
	// X is nil above algos.MaxEvaluatedDim.
	X []float64
	// Improves says that Value is better than all before it, as the first is.
	// Landmark says that Number is ⌊10^(k/20)⌋, or the dimension times 1, 2 or 5 times 10^k.
	Improves, Landmark bool
}

// Trace holds a run's improvements, its landmarks, and its last evaluation before each restart and at the end, in order.
// Once it has FullTrace of them, an improvement is sure to stay only if it is the last, or
// the first to come within 10^(k/100) of the optimum, or of 0 if that is unknown, for some k.
type Trace struct {
	Evaluations []Evaluation
}

// FullTrace bounds the memory of a run that improves without end.
const FullTrace = 10_000
