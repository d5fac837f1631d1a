package study

import (
	"slices"
	"strings"
)

// NoGPU reports whether an error of gpu.List means only that this machine or
// this build has no GPU, rather than that something is broken. Those errors
// differ only in their text.
func NoGPU(err error) bool {
	return slices.ContainsFunc([]string{
		"no NVIDIA driver", "the NVIDIA driver finds no CUDA device",
		"this binary was built without CUDA", "macOS has no CUDA", "CUDA needs Linux or Windows",
	}, func(start string) bool { return strings.HasPrefix(err.Error(), start) })
}
