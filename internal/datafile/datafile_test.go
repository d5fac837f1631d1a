package datafile

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

var xy = []Want{{Name: "x"}, {Name: "y"}, {Name: "e", Optional: true}}

var forms = map[string]string{
	"plain":                "x,y\n1,2.5\n3,-4\n",
	"no last line end":     "x,y\r\n1,2.5\r\n3,-4",
	"mark":                 "\ufeffx,y\n1,2.5\n3,-4\n",
	"UTF-16":               "\xff\xfe" + strings.Join(strings.Split("x\ty\n1\t2.5\n3\t-4\n", ""), "\x00") + "\x00",
	"Windows-1252":         "x (\xb5m);y [\xb0C]\n1;2,5\n3;-4\n",
	"spaces":               "  x \t y\n 1   2.5 \n 3  -4\n",
	"spaces and units":     "x (s) y (m)\n1 2,5\n3 -4\n",
	"aligned":              "sample name   x   y\na  1  2.5\n\"b c\"  3  -4\n",
	"commented header":     "# y against x\n# x y\n1 2.5\n3 -4\n",
	"comment like header":  "# y,x\nx,y\n# y,x\n1,2.5\n3,-4\n",
	"labelled header":      "y = a * x\n\nData: x y\n1 2.5\n3 -4\n",
	"title":                "\"Run 7, x and y\nx, y\n2024\n\nX,Y\n\n1,2.5\n,\n3,-4\n",
	"separator line":       "sep=;\nx, s;y, m\n1;2,5\n3;-4\n",
	"quoted":               "\"note\",\"x\" ,\"y\"\n\"a, \"\"b\"\"\nc\",\"1\",\"2,5\"\n5\" pipe, 3 ,-4\n",
	"units row":            "x,y\ns,1/s\n1,2.5\n3,-4\n",
	"joined files":         "x,y,\n1,2.5,\nx,y,\n3,-4,\n",
	"total":                "id,x,y\na,1,2.5\nb,3,-4\nTotal,4,-1.5\n",
	"Markdown":             "| x | y |\n|---|--:|\n| 1 | 2.5 |\n| 3 | -4 |\n",
	"fenced":               "```csv\nx,y\n１,２．５\n3,-4\n```\n",
	"spellings":            "x,y\n+1.,0.25D+01\n3e0,−4\n",
	"own case comes first": "X,x,y,E\n9,1,2.5,9\n9,3,-4,9\n",
	"missing":              "x,y\n#N/A,1\n1,2.5\n7,\nNA,7\n3,-4\n7\n",
}

func TestForms(t *testing.T) {
	for name, text := range forms {
		if got, err := Parse("f", []byte(text), xy, Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if fmt.Sprint(got.Columns) != "[[1 3] [2.5 -4] []]" {
			t.Errorf("%s: got %v", name, got.Columns)
		}
	}
}

func TestMissingRowsAreReported(t *testing.T) {
	got, err := Parse("f", []byte(forms["missing"]), xy, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := "f: left out 4 of 6 rows for a missing value: lines 2, 4, 5, 7"; !slices.Equal(got.Notes, []string{want}) || !slices.Equal(got.Lines, []int{3, 6}) {
		t.Errorf("got %q and lines %v", got.Notes, got.Lines)
	}
}

func TestMarks(t *testing.T) {
	for _, c := range []struct {
		text    string
		decimal byte
		want    float64
	}{
		{"x,y\n1,1.234\n", 0, 1.234},
		{"x;y\n1;1,234\n2;0,5\n", 0, 1.234},
		{"x;y\n0,5;1,234\n", 0, 1.234},
		{"x;y\n1;1,234\n2;1,000.5\n", 0, 1234},
		{"x;y\n1;1.234\n2;1.000.000\n", 0, 1234},
		{"x;y\n1;1\u202f234,5\n", 0, 1234.5},
		{"x;y\n1;1,234\n", '.', 1234},
		{"x;y\n1;1,234\n", ',', 1.234},
	} {
		if got, err := Parse("f", []byte(c.text), xy, Options{Decimal: c.decimal}); err != nil || got.Columns[1][0] != c.want {
			t.Errorf("%q: got %v, %v, want %v", c.text, got, err, c.want)
		}
	}
}

func TestNames(t *testing.T) {
	wants := []Want{{Name: "dose_rate"}, {Name: "temperature"}, {Name: "a", Header: "α"}, {Name: "b", Header: "1"}}
	got, err := Parse("f", []byte("id,α,Température (°C),Dose Rate [Gy/s]\n1,2,3,4\n"), wants, Options{})
	if err != nil || fmt.Sprint(got.Columns) != "[[4] [3] [2] [1]]" {
		t.Errorf("got %v, %v", got, err)
	}
	got, err = Parse("f", []byte("a title\n1,5;2\n3;4\n"), []Want{{Name: "x", Header: "1"}, {Name: "y", Header: "2"}}, Options{})
	if err != nil || fmt.Sprint(got.Columns) != "[[1.5 3] [2 4]]" {
		t.Errorf("without a header: got %v, %v", got, err)
	}
}

var refusals = map[string]string{
	"":                         "holds no table",
	"x,y\n":                    "f:1: no rows",
	"id,x,y\na,NA,NA\n":        "f:2: every row lacks",
	"x,y\n1,\n":                "f:2: every row lacks",
	"1,2\n3,4\n":               "f:1: the table has no header",
	"title\nx,z\n1,2\n":        `f:2: no column "y" among "x", "z"`,
	"x,y,y\n1,2,3\n":           "y could be column 2",
	"x,y (a),y (b)\n1,2,3\n":   "--column y=2",
	"x,y\n1,2\n3,\"1,234\"\n":  `f:3: column 2 ("y"): "1,234" could be 1234 or 1.234`,
	"x\ty\n1\t1.5\n3\t1,234\n": `f:3: column 2 ("y"): "1,234" could be`,
	"x;y\n1;1.234\n":           `f:2: column 2 ("y"): "1.234" could be 1.234 or 1234`,
	"x\ty\n0,5\t1.234\n":       `"1.234" could be`,
	"x;y\n1;1.5\n2;2,5\n":      "f:3: column 2 (\"y\"): \"2,5\" and \"1.5\" on line 2",
	"x,y\n1,2\n1,5,2,5\n":      "f:3: column 3: more cells",
	"x y z\n1 2 3\n1 3\n":      "f:3: 2 cells where line 1 has 3",
	"x,y\n1,2\n3,<0.1\n":       `f:3: column 2 ("y"): "<0.1" is not`,
	"x,y\n1,2 kg\n3,4\n":       `f:2: column 2 ("y"): "2 kg" is not`,
	"x,y\n1,2\n3,inf\n":        "not a finite number",
	"x,y\n1,2\n3,1e999\n":      "not a finite number",
	"x,y\n1,2\n3,0x10\n":       "not a finite number",
	"x,y\n1,2\n3,1 2\n":        "not a finite number",
	"x,y\n1,\"2\n3,\"4\"\n":    `f:2: column 2 ("y"): the quote`,
	"PK\x03\x04":               ".xlsx",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if _, err := Parse("f", []byte(text), xy, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if _, err := Parse("f", []byte("x,y\n1,2\n3,"+strings.Repeat("4", maxRecordBytes)), xy, Options{}); err == nil || !strings.Contains(err.Error(), "f:3: the row is longer") {
		t.Errorf("a long row: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range forms {
		f.Add([]byte(text), false)
	}
	for text := range refusals {
		f.Add([]byte(text), true)
	}
	f.Add([]byte("x,y,note\n13/1/24 1:05 PM,2024-03-01T10:00:00.5+01:00,a, b\n1 Mar 24,2024-03-02T09:00Z\n"), false)
	f.Fuzz(func(t *testing.T, data []byte, byNumber bool) {
		_, _ = ParseAll("f", data, Options{}) // it must only not panic
		wants := xy[:2]
		if byNumber {
			wants = []Want{{Name: "x", Header: "1"}, {Name: "y", Header: "2"}}
		}
		got, err := Parse("f", data, wants, Options{Dates: true})
		if err != nil {
			return
		}
		for _, column := range got.Columns {
			if len(column) != len(got.Lines) || slices.ContainsFunc(column, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Fatalf("column %v for lines %v", column, got.Lines)
			}
		}
	})
}
