package formula

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// elsewhere has what to write for the functions of other languages.
var elsewhere = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	"arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh", "power": "pow", "fabs": "abs", "absolute": "abs", "sgn": "sign", "ceiling": "ceil",
	"maximum": "max", "minimum": "min", "fmax": "max", "fmin": "min", "product": "prod", "where": "if", "ifelse": "if",
	"gammaln": "lgamma", "loggamma": "lgamma", "tgamma": "gamma",
	"cot": "1/tan(a)", "sec": "1/cos(a)", "csc": "1/sin(a)", "sech": "1/cosh(a)", "coth": "1/tanh(a)", "exp2": "2^a", "exp10": "10^a",
	"square": "a^2", "sqr": "a^2 for a square, or sqrt(a) for a root", "sinc": "if(a == 0, 1, sin(a)/a)", "factorial": "gamma(a + 1)",
	"trunc": "sign(a)*floor(abs(a))", "clip": "min(max(a, low), high)", "sigmoid": "1/(1 + exp(-a))", "expit": "1/(1 + exp(-a))",
}

func functionNames() []string {
	return slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(functions)), slices.Collect(maps.Keys(specialSource())))))
}

// functionHint ends the message about an unknown function. Names one letter apart are often different functions, as
// erf and exp are, so it offers only one with the same letters, or what is known to stand for the name.
func functionHint(name string) string {
	letters := func(word string) string {
		return string(slices.Compact(slices.Sorted(slices.Values([]byte(strings.ToLower(word))))))
	}
	if ours, ok := elsewhere[strings.ToLower(name)]; ok {
		return "; write " + ours
	}
	known := functionNames()
	if i := slices.Index(known, strings.ToLower(name)); i >= 0 {
		return fmt.Sprintf("; did you mean %q?", known[i])
	}
	for _, ours := range known {
		// These begin with a letter that their inverses have anyway.
		if letters(ours) == letters(name) && (ours[0] == 'a') == (name[0]|' ' == 'a') {
			return fmt.Sprintf("; did you mean %q?", ours)
		}
	}
	return ""
}

// callHint lists the functions if there is nothing to suggest.
func callHint(name string) string {
	if hint := functionHint(name); hint != "" {
		return hint
	}
	return "; the functions are " + strings.Join(functionNames(), ", ")
}

var qualified = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^((?:[A-Za-z_]\w*(?:\.|::))+)([A-Za-z_]\w*)`) })

// refuseQualified says what to write for a name such as np.exp, if the text at pos is one.
func refuseQualified(rest string, pos int) {
	match := qualified().FindStringSubmatch(rest)
	if match == nil {
		return
	}
	name := strings.ToLower(match[2])
	switch {
	case slices.Contains(functionNames(), name) || name == "pi" || name == "e":
		fail(pos, "write %s for %s: functions and constants need no %q", name, match[0], match[1])
	case elsewhere[name] != "":
		fail(pos, "write %s for %s", elsewhere[name], match[0])
	}
	fail(pos, "there is no %s%s", match[0], callHint(name))
}
