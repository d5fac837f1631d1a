package simd

import (
	"runtime"
	"testing"
)

func TestSelect(t *testing.T) {
	names := []string{"off", "avx2", "avx512"}
	best, neon := len(Available())-1, 0
	if runtime.GOARCH == "arm64" {
		names[1], neon = "neon", best
	}
	for limit, level := range map[string]int{"": best, "off": 0, "neon": neon, "avx2": min(1, best), "avx512": best} {
		if k, err := Select(limit); err != nil {
			t.Errorf("Select(%q): %v", limit, err)
		} else if k.Name != names[level] {
			t.Errorf("Select(%q) gives %s, want %s", limit, k.Name, names[level])
		}
	}
	if _, err := Select("sse2"); err == nil {
		t.Error("Select accepts an unknown limit")
	}
}
