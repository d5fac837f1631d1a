package verify

import (
	"errors"
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/testkit"
)

// vectorUnits returns all but the reference. Without any there is nothing to compare, which must not pass for agreement.
func vectorUnits(t *testing.T) []Target {
	t.Helper()
	targets := CPUs()[1:]
	if len(targets) == 0 {
		testkit.Skip(t, "needs a processor with vector units")
	}
	return targets
}

func TestEveryInstructionSetAgrees(t *testing.T) {
	for _, target := range vectorUnits(t) {
		if _, err := All(t.Context(), target.Executor); err != nil {
			t.Errorf("%s: %v", target.Name, err)
		}
	}
}

func TestRandomCombinationsAgree(t *testing.T) {
	if err := errors.Join(flag.Set("rapid.seed", "4"), flag.Set("rapid.checks", "300")); err != nil {
		t.Fatal(err)
	}
	targets := vectorUnits(t)
	rapid.Check(t, func(t *rapid.T) {
		c, err := combination(func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "choice") }).build()
		if _, conflict := errors.AsType[*algorithm.ConflictError](err); conflict {
			t.Skip(err)
		} else if err != nil {
			t.Fatal(err)
		}
		for _, target := range targets {
			if err := c.Compare(target.Executor); err != nil {
				t.Fatalf("%s: %v", target.Name, err)
			}
		}
	})
}

// forgetful is a device that leaves out the roulette.
type forgetful struct{ backend.Executor }

type forgetfulBatch struct {
	backend.Batch
	program *backend.Program
}

func (b forgetfulBatch) Advance(from uint32, count int) error {
	return backend.OneByOne(b, b.program, from, count)
}

func (d forgetful) Open(p *backend.Program, runs int) (backend.Batch, error) {
	b, err := d.Executor.Open(p, runs)
	return forgetfulBatch{b, p}, err
}

func (b forgetfulBatch) Do(ops []backend.Op, generation uint32) (err error) {
	for i, op := range ops {
		if _, ok := op.(backend.Roulette); !ok {
			err = errors.Join(err, b.Batch.Do(ops[i:i+1], generation))
		}
	}
	return err
}

func TestAWrongOperationIsNamed(t *testing.T) {
	if err := Quick(forgetful{CPUs()[0].Executor}); err == nil || !strings.Contains(err.Error(), "(backend.Roulette)") {
		t.Errorf("got %v", err)
	}
}
