package spec

import (
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/study"
)

// OfSearch reports whether the key still means something to a command that supplies the objective and its box.
func (k Key) OfSearch() bool {
	switch k.Group {
	case runsGroup:
		return k.Name != study.TargetErrorField && k.Name != "tolerance"
	case algorithmGroup, sampleGroup, machineGroup:
		return true
	}
	return k.Name == "start" || slices.ContainsFunc(algorithm.AllParams(), func(p param.Param) bool { return p.Name == k.Name })
}
