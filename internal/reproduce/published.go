package reproduce

import (
	_ "embed"
	"encoding/csv"
	"errors"
	"strconv"
	"strings"
)

//go:embed published.csv
var publishedCSV string

// publishedRuns is the number of runs behind each published figure.
const publishedRuns = 50

// published is a figure of Yao and Liu's. Our copy of their paper has lost its numbers.
type published struct {
	mean, sd float64
	// status is "read", for second-hand, or "recalled", for not seen in any source.
	status, source string
}

// publications holds figures by function and algorithm, as in {"f1", "FES"}.
type publications map[[2]string]published

func readPublications() (publications, error) {
	rows, err := csv.NewReader(strings.NewReader(publishedCSV)).ReadAll()
	if err != nil {
		return nil, err
	}
	all := publications{}
	for _, row := range rows[1:] {
		mean, errMean := strconv.ParseFloat(row[3], 64)
		sd, errSD := strconv.ParseFloat(row[4], 64)
		if err := errors.Join(errMean, errSD); err != nil {
			return nil, err
		}
		all[[2]string{row[0], row[1]}] = published{mean: mean, sd: sd, source: row[5], status: row[6]}
	}
	return all, nil
}

func (all publications) of(function, algorithm string) published {
	return all[[2]string{function, strings.ToUpper(algorithm)}]
}

// evidence returns a figure only if a test may rest on it: it was seen in a source,
// and is not the one to which the floor on σ was fitted.
func (all publications) evidence(function, algorithm string) (published, bool) {
	p := all.of(function, algorithm)
	return p, p.status == "read" && (function != "f1" || algorithm != "fes")
}
