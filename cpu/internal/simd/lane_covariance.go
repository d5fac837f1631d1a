package simd

import "github.com/esgpu/esgpu/internal/lane"

func rankUpdate(entry, decay, pathI, pathJ, sampled []float64, rate float64) {
	for i := range entry {
		entry[i] = lane.RankUpdate(entry[i], decay[i], rate, pathI[i], pathJ[i], sampled[i])
	}
}
