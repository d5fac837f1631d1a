package ptx

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// A Function is a phase of the library, or a formula.
type Function struct {
	// Name is a phase's. A formula's says what it computes.
	Name    string
	Formula *bytecode.Program
	// Objective is set for a formula that is not a rule.
	Objective bool
	// Words has the bit of each bytecode.Space whose tensor is of Uint32, and PerRun that of each
	// with one value for a run of several lanes.
	Words, PerRun uint32
}

// Link returns a module in which a step's code is a position in functions. Formulas with the same
// instructions give the same text, whatever their constants.
func (l *Library) Link(functions []Function) string {
	var (
		b             strings.Builder
		names, labels []string
		bodies        []string
		called        = map[string]bool{}
		named         = map[string]string{}
	)
	for _, f := range functions {
		name := f.Name
		if f.Formula == nil {
			bodies, names = append(bodies, l.functions[name]), append(names, name)
		} else if text := l.compile(f, called); named[text] != "" {
			name = named[text]
		} else {
			name = fmt.Sprintf("%s_%d", identifier(f), len(named))
			if f.Objective && !slices.Contains(names, "objective") {
				name = "objective"
			}
			named[text], bodies, names = name, append(bodies, ".func "+name+text), append(names, name)
		}
		labels = append(labels, "$to_"+name)
	}
	b.WriteString(l.head)
	for _, name := range slices.Sorted(maps.Keys(called)) {
		b.WriteString(l.functions[name])
	}
	b.WriteString(strings.Join(bodies, ""))

	entry := l.functions[phase.Entry]
	at := dispatch.FindStringSubmatchIndex(entry)
	code, arguments := entry[at[2]:at[3]], strings.Fields(entry[at[4]:at[5]])
	fmt.Fprintf(&b, "%s$functions: .branchtargets %s;\n\tbrx.idx %s, $functions;\n", entry[:at[0]], strings.Join(labels, ", "), code)
	for i, name := range names {
		// A function gets only the arguments that it reads.
		given := slices.Clone(arguments)
		for k := range given {
			if !strings.Contains(bodies[i], fmt.Sprintf("_param_%d]", k)) {
				given[k] = ""
			}
		}
		fmt.Fprintf(&b, "$to_%s:\n%s\tbra $dispatched;\n", name, call(name, "", "", slices.Repeat([]string{"b32"}, len(given)), given))
	}
	return b.String() + "$dispatched:\n" + entry[at[1]:]
}

// identifier keeps what PTX allows of a formula's name.
func identifier(f Function) string {
	const longest = 40
	return "rule_" + strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, f.Name[:min(len(f.Name), longest)])
}
