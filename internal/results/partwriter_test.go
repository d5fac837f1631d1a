package results

import (
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func TestRunsAreSortedBeforeTheyAreWritten(t *testing.T) {
	var runs []study.Result
	for _, n := range rand.New(rand.NewPCG(1, 2)).Perm(100) {
		runs = append(runs, study.Result{Index: n / 10, Run: int64(n % 10)})
	}
	for n, r := range inPlanOrder(runs) {
		if r.Index != n/10 || r.Run != int64(n%10) {
			t.Fatalf("position %d has run %d of configuration %d", n, r.Run, r.Index)
		}
	}
}
