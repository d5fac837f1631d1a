package values

import (
	"strings"
	"testing"
)

func expand(text string) ([]string, error) {
	items, err := Split(text)
	if err != nil {
		return nil, err
	}
	list, err := Ranges(items)
	return list.Expand(), err
}

func TestExpand(t *testing.T) {
	for text, want := range map[string]string{
		"ces, fes":                   "ces fes",
		"1:3,7":                      "1 2 3 7",
		"0.1:0.5:0.1":                "0.1 0.2 0.3 0.4 0.5",
		"-1:0:0.4":                   "-1 -0.6 -0.2",
		"3:1:-1":                     "3 2 1",
		"1e-3:2e-3:1e-3":             "0.001 0.002",
		"log:0.01:1:5":               "0.01 0.0316227766017 0.1 0.316227766017 1",
		"lin:0:1:4":                  "0 0.333333333333 0.666666666667 1",
		"lin:-0.1:0.2:4":             "-0.1 0 0.1 0.2",
		"log:1..9":                   "log:1..9",
		"log:1:64:4":                 "1 4 16 64",
		"9007199254740993:1e16:1e16": "9007199254740993",
	} {
		if got, err := expand(text); err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{
		"1,,2", "5:1", "1:2:0", "1:", "a:b", "1:2:3:4", "1:1e30", "1:inf", "0:1:1e-999999999", "0:1:1/3",
		"log:0:1:3", "log:1:2:1", "log:1:2", "log:nan:2:3", "log:-1:-2:3", "lin:0:1:2.5", "1:6e5,1:6e5",
	} {
		if got, err := expand(text); err == nil {
			t.Errorf("%s: got %v, want an error", text, got)
		}
	}
}
