package study

import "github.com/esgpu/esgpu/internal/bytecode"

// FitPrefix starts a fit's Function. No formula has a colon outside a comment.
const FitPrefix = "fit:"

// Fit is the loss of a model on some data.
type Fit struct {
	// Name must differ whenever Loss does, since stored runs are known by it.
	Name string
	Loss *bytecode.Program
}
