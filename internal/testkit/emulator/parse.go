package emulator

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// module is the PTX, cut into its kernels' texts and what they share.
type module struct {
	entries map[string]string
	// variables are the lines that declare shared or constant memory outside any kernel.
	variables string
	constant  []byte
}

// A kernel holds every operand in a register: the special ones, then parameters, literals and its own as they come.
type kernel struct {
	name       string
	code       []instruction
	parameters []int
	registers  map[string]int
	literals   map[int]uint64
	// addresses are those of variables, each in its own space.
	addresses   map[string]uint64
	sharedBytes int
	warps       []warp
}

const (
	threadRegister = iota
	blockRegister
)

type kind uint8

const (
	compute kind = iota
	load
	store
	branch
	barrier
	exit
)

type instruction struct {
	kind kind
	// A store writes b to the address a + offset. A branch is taken where a is not 0, or with negated where it is.
	dst, a, b, c int
	do           operation
	// keep is the bits that dst has.
	keep uint64

	space  string
	offset uint64
	size   int

	negated bool
	// join is where the threads that a branch has parted meet again.
	target, join int

	free, float64 bool
}

var (
	entryPattern    = regexp.MustCompile(`(?s)\.entry (\w+)\(.*?\n}`)
	variablePattern = regexp.MustCompile(`\.(shared|const) \.align \d+ \.b8 (\w+)\[(\d+)\](?: = \{(.*)\})?;`)
	// The compiler takes the high half of a register in a scope of its own.
	highPattern    = regexp.MustCompile(`\{ \.reg \.b32 tmp; mov\.b64 \{tmp, (%r\d+)\}, (%rd\d+); \}`)
	commentPattern = regexp.MustCompile(`//.*`)
)

func split(ptx string) module {
	m := module{entries: map[string]string{}}
	rest := 0
	for _, at := range entryPattern.FindAllStringSubmatchIndex(ptx, -1) {
		m.entries[ptx[at[2]:at[3]]] = ptx[at[0]:at[1]]
		m.variables, rest = m.variables+ptx[rest:at[0]], at[1]
	}
	for _, v := range variablePattern.FindAllStringSubmatch(m.variables, -1) {
		if v[1] == "const" {
			size, _ := strconv.Atoi(v[3]) // it matched as digits
			table := make([]byte, size)
			for i, text := range strings.Split(v[4], ", ") {
				value, _ := strconv.Atoi(text)
				table[i] = byte(value)
			}
			m.constant = append(m.constant, table...)
		}
	}
	return m
}

func (m *module) parse(name string) (*kernel, error) {
	text, ok := m.entries[name]
	if !ok {
		return nil, fmt.Errorf("no kernel %s", name)
	}
	k := &kernel{
		name: name, registers: map[string]int{"%tid.x": threadRegister, "%ctaid.x": blockRegister},
		literals: map[int]uint64{}, addresses: map[string]uint64{},
	}
	ends := map[string]int{}
	for _, v := range variablePattern.FindAllStringSubmatch(m.variables+text, -1) {
		if v[1] == "const" || strings.Contains(text, v[2]) {
			size, _ := strconv.Atoi(v[3])
			k.addresses[v[2]] = uint64(ends[v[1]])
			ends[v[1]] += size
		}
	}
	k.sharedBytes = ends["shared"]

	labels, targets := map[string]int{}, map[int]string{}
	text = highPattern.ReplaceAllString(commentPattern.ReplaceAllString(text, ""), "mov.high $1, $2;")
	for line := range strings.Lines(text) {
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\n,;[]", r) })
		switch {
		case len(words) == 0:
		case words[0] == ".param":
			k.parameters = append(k.parameters, k.register(words[2]))
		case strings.HasSuffix(words[0], ":"):
			labels[strings.TrimSuffix(words[0], ":")] = len(k.code)
		case !strings.ContainsAny(words[0][:1], ".(){}"):
			in, err := k.decode(words)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", strings.TrimSpace(line), err)
			}
			if in.kind == branch {
				targets[len(k.code)] = words[len(words)-1]
			}
			k.code = append(k.code, in)
		}
	}
	for at, label := range targets {
		k.code[at].target = labels[label]
	}
	findJoins(k.code)
	return k, nil
}

func (k *kernel) decode(words []string) (in instruction, err error) {
	operand := func(text string) int {
		r, failure := k.operand(text)
		if failure != nil {
			err = failure
		}
		return r
	}
	address := func(name, text string) {
		register, offset, _ := strings.Cut(text, "+")
		parts := strings.Split(name, ".")
		bytes, _ := strconv.ParseInt(offset, 10, 64) // 0 if there is none
		in.a, in.offset, in.space, in.size = operand(register), uint64(bytes), parts[1], width(parts[len(parts)-1])/8
	}
	switch name := words[0]; {
	case name[0] == '@' && words[1] == "bra":
		in.kind, in.negated, in.a = branch, name[1] == '!', operand(strings.TrimLeft(name, "@!"))
	case name == "bra.uni":
		in.kind, in.a, in.free = branch, operand("1"), true
	case name == "bar.sync":
		in.kind = barrier
	case name == "ret":
		in.kind = exit
	case strings.HasPrefix(name, "st."):
		in.kind, in.b = store, operand(words[2])
		address(name, words[1])
	case strings.HasPrefix(name, "ld.") && !strings.HasPrefix(name, "ld.param."):
		in.kind, in.dst = load, operand(words[1])
		address(name, words[2])
	default:
		if in.do = lookUp(name); in.do == nil {
			return in, fmt.Errorf("the emulator lacks %s", name)
		}
		operands := append(words[1:], "0", "0")
		in.dst, in.a, in.b, in.c = operand(operands[0]), operand(operands[1]), operand(operands[2]), operand(operands[3])
		in.keep = map[string]uint64{"%p": 1, "%r": math.MaxUint32, "%f": math.MaxUint32, "%rd": math.MaxUint64, "%fd": math.MaxUint64}[strings.TrimRight(words[1], "0123456789")]
		verb, _, _ := strings.Cut(name, ".")
		in.free = verb == "mov" || verb == "ld" || verb == "cvta"
		// An assembler makes a modifier of a change of sign, and selects in halves.
		in.float64 = strings.Contains(name, ".f64") && !in.free && verb != "selp" && verb != "abs" && verb != "neg"
	}
	return in, err
}

func (k *kernel) register(name string) int {
	if _, ok := k.registers[name]; !ok {
		k.registers[name] = len(k.registers)
	}
	return k.registers[name]
}

func (k *kernel) operand(text string) (register int, err error) {
	if _, known := k.registers[text]; known || text[0] == '%' {
		return k.register(text), nil
	}
	value, variable := k.addresses[text]
	switch {
	case variable:
	case strings.HasPrefix(text, "0d"), strings.HasPrefix(text, "0f"):
		value, err = strconv.ParseUint(text[2:], 16, 64)
	default:
		var signed int64
		signed, err = strconv.ParseInt(text, 10, 64)
		value = uint64(signed)
	}
	k.literals[k.register(text)] = value
	return k.register(text), err
}

// width returns the bits of a type such as u32.
func width(of string) int {
	if strings.HasSuffix(of, "32") {
		return 32
	}
	return 64
}
