package throughput

import (
	"math"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/study"
)

func TestMeasureRatesEveryShapeWhetherCutShortOrNot(t *testing.T) {
	for _, shape := range shapes {
		long := shape.settings
		long.Backend, long.Runs = "cpu", 1000
		short := long
		short.Runs, short.Generations = 1, []int64{1}
		for budget, s := range map[time.Duration]study.Settings{0: long, time.Hour: short} {
			name, rate, err := measure(t.Context(), s, budget)
			if valid := rate > 0 && !math.IsInf(rate, 0); err != nil || name == "" || !valid {
				t.Errorf("%s for %v: %q, %v, %v", shape.name, budget, name, rate, err)
			}
		}
	}
}
