package tomlfile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/esgpu/esgpu/internal/textfile"
)

func parse(source string) (*Value, error) { return Parse(textfile.Text{Name: "f", Content: source}) }

func outline(v *Value) string {
	if v.Kind != Table && v.Kind != List {
		return v.Text
	}
	var items []string
	for _, item := range v.Items {
		if v.Kind == Table {
			items = append(items, fmt.Sprintf("%s@%d=%s", item.Key, item.Line, outline(item)))
		} else {
			items = append(items, outline(item))
		}
	}
	return "(" + strings.Join(items, " ") + ")"
}

var readable = map[string]string{
	"a = 1_000\n\nb = [0x10, 1e-3, 'x']":          "(a@1=1000 b@3=(16 1e-3 x))",
	"[[b]]\nx = 1\n[[b]]\nx.y = 2\n[b.z]\nw=true": "(b@1=((x@2=1) (x@4=(y@4=2) z@5=(w@6=true))))",
	"a = {b = [{c = 1}]}":                         "(a@1=(b@1=((c@1=1))))",
	"a\u00a0=\u202f[“x”, ‘y’, „z“, \"w”]":         "(a@1=(x y z w))",
	"a–b = −1\u200b # it’s [":                     "(a-b@1=-1)",
	`a = "say “x” – \" # ["`:                      `(a@1=say “x” – " # [)`,
	"a = '''\n’[\n'''\nb = \"\"\"\"\"\"\"":        "(a@1=’[\n b@4=\")",
	"a = [1,2]\nb = [1,2,3, 4]\nc = [1,2.5, 3]":   "(a@1=(1 2) b@2=(1 2 3 4) c@3=(1 2.5 3))",
}

func TestValuesAndLines(t *testing.T) {
	for source, want := range readable {
		if v, err := parse(source); err != nil {
			t.Errorf("%q: %v", source, err)
		} else if got := outline(v); got != want {
			t.Errorf("%q gave %s, want %s", source, got, want)
		}
	}
}

func TestErrorsNameLineAndCause(t *testing.T) {
	for source, want := range map[string]string{
		"a = 0,5":                       "decimal comma",
		"a = [0,5, 1,5]":                "0,5 may have a decimal comma",
		"a = [0,5; 1,5]":                "decimal comma",
		"a = [0,05]":                    "decimal comma",
		"a = {from = 0,5, to = 2}":      "decimal comma",
		"a = 10 000":                    "thousands",
		"a = .5":                        "digit on each side",
		"a = 1, 2":                      "brackets",
		"a = fes":                       "quotes",
		"a = [ces, fes]":                "quotes",
		"a = 1:5":                       "quotes",
		"a = True":                      "lower case",
		"a: 1":                          "equals sign",
		"a =":                           "missing",
		"first run = 1":                 "dashes",
		"My study":                      "comment",
		"```toml":                       "Markdown fence",
		"// note":                       "comment",
		"a = \"x\nb = 1":                "never closed",
		"a = [1,\nb = 1":                "never closed",
		"σ = 1":                         "U+03C3",
		"z = 2":                         `"z" is already set on line 1`,
		"z.y = 2":                       "already set",
		"[[z]]":                         "already set",
		"a = [[[[[[[[[1]]]]]]]]]":       "more than 8 deep",
		strings.Repeat("a.", 9) + "a=1": "more than 8 parts",
	} {
		_, err := parse("z = 1\n" + source + "\n")
		if err == nil || !strings.HasPrefix(err.Error(), "f:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q on line 2", source, err, want)
		}
	}
}

// FuzzParse checks that straightening never changes a string of a valid file.
func FuzzParse(f *testing.F) {
	for source := range readable {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		text, err := textfile.Decode("f", []byte(source), 1<<16)
		if err != nil {
			return
		}
		root, err := Parse(text)
		if err != nil {
			if at, ok := errors.AsType[*textfile.Error](err); !ok || at.Line < 1 || at.Line > 1+strings.Count(text.Content, "\n") {
				t.Fatalf("no line in %v", err)
			}
			return
		}
		var want map[string]any
		if toml.Unmarshal([]byte(text.Content), &want) != nil {
			return
		}
		for _, v := range root.Items {
			if s, ok := want[v.Key].(string); want[v.Key] == nil || ok && s != v.Text {
				t.Errorf("%s = %q, want %v", v.Key, v.Text, want[v.Key])
			}
		}
	})
}
