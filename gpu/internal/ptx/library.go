// Package ptx writes the module that a job needs: the entry, the phases that it uses from /kernels,
// and a function for each of its formulas. It imports bytecode, kernels, lane and phase.
package ptx

import (
	"regexp"
	"strings"
	"sync"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/kernels"
)

// A Library is the PTX that `make ptx` builds, cut into its functions.
type Library struct {
	// head has the version, the target and the variables.
	head      string
	functions map[string]string
	splices   map[string]splice
}

// Embedded returns the library that is built into esgpu.
var Embedded = sync.OnceValue(func() *Library { return Parse(kernels.PTX()) })

var (
	definition = regexp.MustCompile(`^\.(?:entry|func) +(?:\([^)]*\) *)?(\w+)\(`)
	dispatch   = regexp.MustCompile(`\t// DISPATCH (\S+) (.*)\n`)
)

// Parse reads what clang makes of kernels/module.cu.
func Parse(text string) *Library {
	var bare strings.Builder
	for line := range strings.Lines(text) {
		if !strings.Contains(line, "// DISPATCH") {
			line, _, _ = strings.Cut(line, "//")
		}
		if line = strings.TrimRight(line, " \t\r\n"); line != "" {
			bare.WriteString(line + "\n")
		}
	}
	// A function that is not visible needs no second copy for other modules to call.
	parts := strings.Split(bare.String(), ".visible ")
	l := &Library{head: parts[0], functions: map[string]string{}, splices: map[string]splice{}}
	for _, part := range parts[1:] {
		name := definition.FindStringSubmatch(part)[1]
		if l.functions[name] = part; strings.Contains(part, "func_retval0") {
			l.splices[name] = newSplice(name, part)
		}
	}
	l.functions[phase.Entry] = ".visible " + l.functions[phase.Entry]
	return l
}
