package fit

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/esgpu/esgpu/internal/study"
)

func fitCase(t *testing.T, file, model string, parameters ...string) *Result {
	t.Helper()
	data, err := os.ReadFile("../../testdata/cases/fits/" + file)
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, options(t, model, parameters...), string(data), study.Settings{})
	if r.Warnings != nil {
		t.Errorf("%s: %q", file, r.Warnings)
	}
	return r
}

func TestOffsetsStepsAndDecades(t *testing.T) {
	if r := fitCase(t, "peak.csv", "y = a*exp(-(x-m)^2/(2*s^2))", "a=0:10", "m=1700000000:1700000400", "s=1:200"); r.Shown[1] != "1700000203.10" {
		t.Error(r.Shown)
	}
	r := fitCase(t, "stampq.csv", "y = a + b*x + c*x^2", "a=-1e11:1e11", "b=-100:100", "c=-1e-7:1e-7")
	near(t, "c", r.Values[2], -3.154253e-9, 1e-6)
	if near(t, "its error", r.Errors[2], 7.44e-11, 1e-3); r.Freedom != 9 {
		t.Error(r.Freedom)
	}
	if r := fitCase(t, "step.csv", "y = if(x<c,a,b)", "a=-10:10", "b=-10:10", "c=0:60"); r.Intervals["c"].String() != "(22, 23]" || r.Freedom != 57 {
		t.Errorf("%+v", r)
	}
	near(t, "RSS", fitCase(t, "growth.csv", "y = a*exp(b*x)", "a=0:1000", "b=0:1").RSS, 130.1477, 1e-6)
	// These two are SciPy's.
	r = fitCase(t, "root.csv", "y = a*erf(x/b)", "a=0:100", "b=1:100")
	near(t, "the width", r.Values[1], 5.03410066, 1e-6)
	near(t, "its error", r.Errors[1], 0.58780072, 1e-5)
	near(t, "the slope", fitCase(t, "date_iso.csv", "y = a+b*date", "a=-100:100", "b=-10:10").Values[1], 1.237636, 1e-6)
}

func table(rows int, of func(x float64) (float64, float64)) string {
	text := "x,y\n"
	for i := range rows {
		x, y := of(float64(i))
		text += fmt.Sprintf("%v,%v\n", x, y)
	}
	return text
}

func TestSpecialFunctionsHaveDerivatives(t *testing.T) {
	data := table(20, func(x float64) (float64, float64) { return x, 3*math.Erf(x/7) + math.Gamma(2.5)*math.Asinh(x) })
	r := solve(t, options(t, "y = a*erf(x/b) + gamma(gamma)*asinh(x)", "a=0:100", "b=1:100", "gamma=2:9"), data, brief)
	for j, want := range []float64{3, 7, 2.5} {
		near(t, "a parameter", r.Values[j], want, 1e-9)
	}
}

func TestDoubtIsNotBlamedOnTheData(t *testing.T) {
	wave := table(100, func(x float64) (float64, float64) { return x, math.Sin(x/5) + x/50 })
	cubic := table(30, func(x float64) (float64, float64) { return 1.7e9 + 60*x, math.Sin(7 * x) })
	for want, r := range map[string]*Result{
		"pattern along x, so the search may have failed": solve(t, options(t, "y = a*exp(b*x)", "a=-9:9", "b=-1:1"), wave, brief),
		"pattern along x, so the model may miss":         solve(t, options(t, "y = a + b*x", "a=-9:9", "b=-1:1"), wave, brief),
		"rounding hides d":                               solve(t, options(t, "y = a + b*x + c*x^2 + d*x^3", "a=-1e30:1e30", "b=-1e20:1e20", "c=-1e9:1e9", "d=-1:1"), cubic, brief),
	} {
		if text := strings.Join(r.Warnings, "\n"); !strings.Contains(text, want) || strings.Contains(text, "the data cannot") {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func TestWorkbooks(t *testing.T) {
	book := excelize.NewFile()
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 1})
	_, _ = book.NewSheet("Data")
	for i, row := range [][]any{
		{"A title"}, {}, {"day", "y", "remark"},
		{time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC), 1.125, "a \"b\";\tc\nd"}, {time.Date(2024, 3, 3, 12, 0, 0, 0, time.UTC), 6.125}, {time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC), "9.125"},
	} {
		_ = book.SetSheetRow("Data", fmt.Sprint("A", i+1), &row)
	}
	_, _ = book.SetCellStyle("Data", "B4", "B5", rounded), book.SetCellValue("Sheet1", "A1", "notes")
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	o := options(t, "y = a + b*day", "a=-9:9", "b=-9:9")
	for _, o.Sheet = range []string{"", "data", "2"} {
		r := solve(t, o, file.String(), brief)
		near(t, "a", r.Values[0], 1.125, 1e-12)
		near(t, "b", r.Values[1], 2, 1e-12)
	}
	for sheet, want := range map[string]string{"Sheet1": `sheet "Sheet1":1: no column "y"`, "3": `no sheet "3"`} {
		o.Sheet = sheet
		if _, err := load(o, file.String()); err == nil || !strings.Contains(err.Error(), want) {
			t.Error(err)
		}
	}
	if _, err := load(o, file.String()[:500]); err == nil || !strings.Contains(err.Error(), "no .xlsx workbook") {
		t.Error(err)
	}
}
