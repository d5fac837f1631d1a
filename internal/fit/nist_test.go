package fit

import (
	"flag"
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/testkit"
)

var (
	nistSeed   = flag.Uint64("nist-seed", study.DefaultSeed, "seed of the NIST fits")
	nistSigned = flag.Bool("nist-signed", false, "extend the NIST boxes to the other sign, by half their width")
)

var nistModels = map[string]string{
	"BoxBOD":   "y = b1*(1-exp(-b2*x))",
	"Chwirut2": "y = exp(-b1*x)/(b2+b3*x)",
	"DanWood":  "y = b1*x**b2",
	"Eckerle4": "y = (b1/b2)*exp(-0.5*((x-b3)/b2)^2)",
	"Gauss1":   "y = b1*exp(-b2*x) + b3*exp(-(x-b4)^2/b5^2) + b6*exp(-(x-b7)^2/b8^2)",
	"Kirby2":   "y = (b1 + b2*x + b3*x^2)/(1 + b4*x + b5*x^2)",
	"MGH09":    "y = b1*(x^2+x*b2)/(x^2+x*b3+b4)",
	"Misra1a":  "y = b1*(1-exp(-b2*x))",
	"Nelson":   "log(y) = b1 - b2*x1*exp(-b3*x2)",
	"Rat42":    "y = b1/(1+exp(b2-b3*x))",
	"Rat43":    "y = b1/((1+exp(b2-b3*x))^(1/b4))",
	"Thurber":  "y = (b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)",
}

// The boxes reach ten times the answers. Many wrong minima have one peak or period misplaced.
func TestNISTWithWideBoxes(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []struct {
		name, model string
		reaches     []float64
		signed, rss float64
	}{
		{"Gauss3", nistModels["Gauss1"], []float64{990, 0.11, 1000, 1100, 230, 740, 1500, 200}, 0, 1244.484636},
		{
			"ENSO", "y = b1 + b2*cos(2*pi*x/12) + b3*sin(2*pi*x/12) + b5*cos(2*pi*x/b4) + b6*sin(2*pi*x/b4) + b8*cos(2*pi*x/b7) + b9*sin(2*pi*x/b7)",
			[]float64{110, 31, 5.3, 440, 16, 5.3, 270, 2.1, 15}, 1, 788.53978668,
		},
	} {
		data, err := os.ReadFile(testkit.Reference(t, "nist/"+c.name+".dat"))
		if err != nil {
			t.Fatal(err)
		}
		o := options(t, c.model)
		for j, reach := range c.reaches {
			o.Parameters = append(o.Parameters, Parameter{Name: "b" + strconv.Itoa(j+1), Lower: -c.signed * reach, Upper: reach})
		}
		near(t, c.name+"'s RSS", solve(t, o, string(data), study.Settings{Seeds: []uint64{*nistSeed}}).RSS, c.rss, 1e-9)
	}
}

// nistBox runs from 0 to the first power of ten that is at least ten times the answer.
func nistBox(name string, answer float64) Parameter {
	far, other := math.Copysign(math.Pow10(int(math.Ceil(math.Log10(10*math.Abs(answer))))), answer), 0.0
	if *nistSigned {
		other = -far / 2
	}
	return Parameter{Name: name, Lower: min(other, far), Upper: max(other, far)}
}

// The files are read as NIST wrote them, description and all.
func TestNIST(t *testing.T) {
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	for name, model := range nistModels {
		t.Run(name, func(t *testing.T) {
			data, err := os.ReadFile(testkit.Reference(t, "nist/"+name+".dat"))
			if err != nil {
				t.Fatal(err)
			}
			o, text := options(t, model), string(data)
			certified := regexp.MustCompile(`(?m)^ +(b\d) = +\S+ +\S+ +(\S+) +(\S+)$`).FindAllStringSubmatch(text, -1)
			for _, c := range certified {
				o.Parameters = append(o.Parameters, nistBox(c[1], number(c[2])))
			}
			r := solve(t, o, text, study.Settings{Seeds: []uint64{*nistSeed}})
			t.Logf("%d of %d runs agree", r.Agreeing, r.Runs)
			near(t, "RSS", r.RSS, number(regexp.MustCompile(`Sum of Squares: +(\S+)`).FindStringSubmatch(text)[1]), 1e-9)
			if name == "Gauss1" && r.Values[3] > r.Values[6] { // the peaks may change places
				certified = append(append(certified[:2:2], certified[5:]...), certified[2:5]...)
			}
			for i, c := range certified {
				near(t, c[1], math.Abs(r.Values[i]), math.Abs(number(c[2])), 1e-5) // a width may have either sign
				near(t, "the error of "+c[1], r.Errors[i], number(c[3]), 1e-5)
			}
			if r.OnBound != nil || r.Undetermined != nil {
				t.Errorf("warnings: %q", r.Warnings)
			}
		})
	}
}
