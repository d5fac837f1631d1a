package esgpu_test

import (
	"context"
	"errors"
	"testing"

	"github.com/esgpu/esgpu"
)

func TestRunReturnsTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := esgpu.Run(ctx, esgpu.Problem{Function: "sphere"}, esgpu.Options{Algorithm: "fes", Generations: 4e9})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRefusalNamesTheOption(t *testing.T) {
	_, err := esgpu.Run(t.Context(), esgpu.Problem{Function: "sphere"}, esgpu.Options{Params: map[string]any{"sigma": -1}})
	if refused, ok := errors.AsType[*esgpu.InputError](err); !ok || refused.Setting != "sigma" {
		t.Errorf("got %v", err)
	}
}
