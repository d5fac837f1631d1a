package gpu_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/gpu"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/testkit/emulator"
)

// costs does a study on the emulator.
func costs(b *testing.B, flags spec.Flags, generations int) (kernels map[string]emulator.Cost, evaluations int64) {
	g := gpu.Emulate(b)
	flags["backend"], flags["generations"] = "cuda", fmt.Sprint(generations)
	settings, err := flags.Settings()
	if err != nil {
		b.Fatal(err)
	}
	planned, err := engine.New(settings)
	if err == nil {
		err = planned.Stream(b.Context(), func(r *study.Result) error {
			evaluations += r.Evaluations
			return nil
		}, nil)
	}
	if err != nil {
		b.Fatal(err)
	}
	return g.Costs, evaluations
}

// BenchmarkCounts gives the counts in docs/gpu.md: those of a longer study less those of a shorter.
func BenchmarkCounts(b *testing.B) {
	const from, to = 50, 100
	for name, flags := range map[string]spec.Flags{
		"wide": {"algorithm": "fes", "function": "rastrigin", "dim": "30", "boundary": "clip", "runs": "32"},
		"many": {"algorithm": "esss", "function": "two-peaks", "start": "2.3,0", "runs": "768"},
	} {
		b.Run(name, func(b *testing.B) {
			short, few := costs(b, flags, from)
			long, all := costs(b, flags, to)
			for _, kernel := range slices.Sorted(maps.Keys(long)) {
				s, l, n := short[kernel], long[kernel], float64(all-few)
				if l.Launches > s.Launches {
					b.Logf("%-20s %d launches a generation; per evaluation %5.0f instructions, %3.0f%% active, %4.0f in float64, %4.0f bytes",
						kernel, (l.Launches-s.Launches)/(to-from), float64(l.Issued-s.Issued)/n,
						100*float64(l.Active-s.Active)/float64(l.Issued-s.Issued), float64(l.Float64-s.Float64)/n, float64(l.Bytes-s.Bytes)/n)
				}
			}
			b.ReportMetric(0, "ns/op") // the emulator's own time means nothing
		})
	}
}
