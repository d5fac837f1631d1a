package ptx

import (
	"fmt"
	"regexp"
	"strings"
)

// A splice is a function's body, to be put in place of a call. In its text {0} stands for the result, {1} for
// the first argument, and so on, and {@} for a number that sets its labels apart from those of other copies.
type splice struct {
	text         string
	instructions int
	// result is the type of the result, b32 or b64, and parameters those of the arguments.
	result     string
	parameters []string
}

var (
	parameterType = regexp.MustCompile(`\.param \.(\w+) `)
	parameterLoad = regexp.MustCompile(`^\tld\.param\.[a-z](\d+)\s+(%\w+), \[\w+_param_(\d+)\];$`)
	resultStore   = regexp.MustCompile(`^\tst\.param\.[a-z](\d+)\s+\[func_retval0\+0\], (\S+);$`)
	firstOperand  = regexp.MustCompile(`^\t(?:@\S+ )?[a-z][\w.]*\s+(%\w+),`)
	register      = regexp.MustCompile(`%\w+`)
)

func newSplice(name, function string) splice {
	head, body, _ := strings.Cut(function, "\n{\n")
	var s splice
	for _, m := range parameterType.FindAllStringSubmatch(head, -1) {
		s.parameters = append(s.parameters, m[1])
	}
	s.result, s.parameters = s.parameters[0], s.parameters[1:]

	lines := strings.Split(strings.TrimSuffix(body, "\n}\n"), "\n")
	writes := map[string]int{}
	for _, line := range lines {
		if m := firstOperand.FindStringSubmatch(line); m != nil {
			writes[m[1]]++
		}
	}
	// A register that only holds an argument or the result gives way to the caller's.
	renamed, returns := map[string]string{}, false
	var kept []string
	for i, line := range lines {
		if m := parameterLoad.FindStringSubmatch(line); m != nil {
			var k int
			_, _ = fmt.Sscan(m[3], &k) // the pattern has matched digits
			argument := fmt.Sprintf("{%d}", k+1)
			if "b"+m[1] != s.parameters[k] {
				panic(name + " reads only part of an argument")
			}
			if writes[m[2]] == 1 {
				renamed[m[2]] = argument
				continue
			}
			line = fmt.Sprintf("\tmov.b%s %s, %s;", m[1], m[2], argument)
		} else if m := resultStore.FindStringSubmatch(line); m != nil {
			if before := firstOperand.FindStringSubmatch(lines[i-1]); before != nil && before[1] == m[2] && writes[m[2]] == 1 && renamed[m[2]] == "" {
				renamed[m[2]] = "{0}"
				continue
			}
			line = fmt.Sprintf("\tmov.b%s {0}, %s;", m[1], m[2])
		} else if line == "\tret;" {
			if i == len(lines)-1 {
				continue
			}
			line, returns = "\tbra $L__end;", true
		}
		if kept = append(kept, line); !strings.HasPrefix(line, "\t.") && !strings.HasSuffix(line, ":") {
			s.instructions++
		}
	}
	if returns {
		kept = append(kept, "$L__end:")
	}
	text := register.ReplaceAllStringFunc(strings.Join(kept, "\n"), func(r string) string {
		if to, ok := renamed[r]; ok {
			return to
		}
		return r
	})
	s.text = "\t{\n" + strings.ReplaceAll(text, "$L__", "$L{@}_") + "\n\t}\n"
	return s
}

// fill returns a copy of the body for some registers, the first of which gets the result.
func (s splice) fill(number int, registers []string) string {
	pairs := []string{"{@}", fmt.Sprint(number)}
	for i, r := range registers {
		pairs = append(pairs, fmt.Sprintf("{%d}", i), r)
	}
	return strings.NewReplacer(pairs...).Replace(s.text)
}

// call returns the PTX that calls a function with arguments of some types. An empty result or argument is none.
func call(name, resultType, result string, types, arguments []string) string {
	var (
		b     strings.Builder
		names []string
	)
	b.WriteString("\t{\n")
	for i, a := range arguments {
		names = append(names, fmt.Sprint("param", i))
		if write(&b, ".param .%s param%d", types[i], i); a != "" {
			write(&b, "st.param.%s [param%d], %s", types[i], i, a)
		}
	}
	if result == "" {
		fmt.Fprintf(&b, "\tcall %s, (%s);\n", name, strings.Join(names, ", "))
	} else {
		fmt.Fprintf(&b, "\t.param .%[1]s retval0;\n\tcall (retval0), %[2]s, (%[3]s);\n\tld.param.%[1]s %[4]s, [retval0];\n",
			resultType, name, strings.Join(names, ", "), result)
	}
	return b.String() + "\t}\n"
}
