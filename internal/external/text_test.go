package external

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestParseValue(t *testing.T) {
	for text, want := range map[string]float64{
		"1.5\n": 1.5, "  -2E+03 \r\n": -2000, "\ufeff7": 7, "1.25D-02": 0.0125, "0x1.dp1": 3.625, "+.5": 0.5,
		"1e999": math.Inf(1), "-Infinity": math.Inf(-1), "NaN": math.NaN(), "-nan": math.NaN(), "-nan(ind)": math.NaN(), "NA": math.NaN(),
	} {
		if got, ok := parseValue([]byte(text)); !ok || got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%q gave %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "\n", "1,5", "1 2", "f = 1", "1_000", "0x1_0p1", "[1.0]", "1.5s"} {
		if got, ok := parseValue([]byte(text)); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestParseOutputs(t *testing.T) {
	for line, want := range map[string]string{
		"1 2e1\r\n": "[1 20]", "b=2 a=-1": "[-1 2]", "nan": "[NaN NaN]", "1 NA": "[1 NaN]",
		"1": "", "1 2 3": "", "a=1 a=2": "", "a=1 2": "", "a=1 c=2": "", "1,5 2,5": "", "": "",
	} {
		if got, ok := parseOutputs([]byte(line), []string{"a", "b"}); ok != (want != "") || ok && fmt.Sprint(got) != want {
			t.Errorf("%q: %v, %v", line, got, ok)
		}
	}
}

func FuzzParseOutputs(f *testing.F) {
	f.Add([]byte("b=2 a=1e3"))
	f.Fuzz(func(t *testing.T, line []byte) {
		if got, ok := parseOutputs(line, []string{"a", "b"}); ok && len(got) != 2 {
			t.Error(got)
		}
	})
}

func FuzzParseValue(f *testing.F) {
	for _, seed := range []string{"0.1", "-0", "5e-324", "1.7976931348623157d308", "nan", "x"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		if value, ok := parseValue(line); ok && !math.IsNaN(value) {
			if again, ok := parseValue(appendLine(nil, []float64{value})); !ok || math.Float64bits(again) != math.Float64bits(value) {
				t.Errorf("%q is %v, which comes back as %v", line, value, again)
			}
		}
	})
}

func TestTailKeepsTheEndAndDisarmsIt(t *testing.T) {
	var end tail
	_, _ = end.Write([]byte(strings.Repeat("early\n", 5000) + "\x1b[2Jlast\n"))
	if want := strings.Repeat("early\n", tailLines-1) + "\ufffd[2Jlast"; end.String() != want {
		t.Errorf("got %q", end.String())
	}
}
