package datafile

import (
	"slices"
	"strings"
	"testing"
)

func dateColumn(cells string, options Options) (*Table, error) {
	options.Dates = true
	return Parse("f", []byte("x;y\n"+strings.ReplaceAll(cells, "|", ";1\n")+";1\n"), xy, options)
}

func TestDatesAndTimes(t *testing.T) {
	for _, c := range []struct {
		cells   string
		options Options
		want    []float64
		counted string
	}{
		{"2024-03-01|2024-02-28|2024/03/02 12:00", Options{}, []float64{2, 0, 3.5}, "days since 2024-02-28"},
		{"01.03.2024|02.03.2024", Options{Unit: "hours"}, []float64{0, 24}, "hours since 2024-03-01"},
		{"1/3/2024|13/3/2024", Options{}, []float64{0, 12}, "days since 2024-03-01"},
		{"1/3/2024|1/13/2024", Options{Origin: "2024-01-01"}, []float64{2, 12}, "days since 2024-01-01"},
		{"1/3/24|2/3/24", Options{Order: "mdy"}, []float64{0, 31}, "days since 2024-01-03"},
		{"1 Mar 2024|March 3, 2024|04-Mar-24", Options{}, []float64{0, 2, 3}, "days since 2024-03-01"},
		{"2024-03-31T01:30:00+01:00|2024-03-31T03:30:00.25+02:00|2024-03-31T02:30Z", Options{Unit: "seconds"}, []float64{0, 3600.25, 7200}, "seconds since 2024-03-31 00:30:00 UTC"},
		{"11:59:30 AM|12:00 PM|13:00:00,5", Options{}, []float64{0, 30, 3630.5}, "seconds since 11:59:30"},
	} {
		if got, err := dateColumn(c.cells, c.options); err != nil || !slices.Equal(got.Columns[0], c.want) || got.Counted[0] != c.counted {
			t.Errorf("%s: %+v, %v", c.cells, got, err)
		}
	}
	for cells, want := range map[string]string{
		"1/1/2024|1/2/2024":                  `f:3: column 1 ("x"): "1/2/2024" could be 1 February 2024 or 2 January 2024; give --date-order dmy`,
		"13/1/2024|1/13/2024":                "f:3: column 1",
		"2024-03-01|2024-02-30":              "is no date or time",
		"2024-03-01|45352":                   "is no date or time",
		"45352|2024-03-01":                   "where a number is needed",
		"2024-03-01 10:00|2024-03-01T11:00Z": "cannot be compared",
	} {
		if _, err := dateColumn(cells, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", cells, err)
		}
	}
}

func TestTextInAnUnusedColumnStopsNothing(t *testing.T) {
	for _, text := range []string{
		"x,y,note\n1,2,wet, cold, 3 times\n3,4,\n", "who,x,y\nSmith, John,1,2\nLee,3,4\n", "x,y,note\n1,2,\"so\" he said\n3,4,\"open\n",
		"x y note\n1 2 a long remark\n3 4\n", "when,x,y\n1/2/2024,1,2\nlater,3,4\n",
	} {
		if got, err := Parse("f", []byte(text), xy, Options{Dates: true}); err != nil || !slices.Equal(slices.Concat(got.Columns...), []float64{1, 3, 2, 4}) {
			t.Errorf("%q: %+v, %v", text, got, err)
		}
	}
}

func TestOneWantedColumnDoesNotJoinItsNeighbour(t *testing.T) {
	if got, err := Parse("f", []byte("x,y\n,kg\n10,3\n20,8\n"), xy[:1], Options{}); err != nil || !slices.Equal(got.Columns[0], []float64{10, 20}) {
		t.Errorf("%+v, %v", got, err)
	}
}
