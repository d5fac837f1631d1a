package backend

// What the estimates of a GPU's speed rest on. They are calculated from NVIDIA's published figures, not measured.

// ThreadsPerMultiprocessor is how many of esgpu's threads fit in a multiprocessor's registers.
const ThreadsPerMultiprocessor = 512

// InstructionTime returns the nanoseconds that a thread takes for an instruction on a full multiprocessor,
// given how many times faster the GPU is in float32 than in float64. At best a multiprocessor does 64 in a
// cycle of about a nanosecond. A quarter of ours are in float64, and those cannot go faster than the card's rate.
func InstructionTime(float64Ratio int) float64 {
	const perCycle, float32PerCycle = 64, 128
	return ThreadsPerMultiprocessor * max(1.0/perCycle, 0.25*float64(float64Ratio)/float32PerCycle)
}
