package tune

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/results/disk"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/table"
)

// The files that a finished tuning writes.
const (
	EliteFile      = "elite.toml"
	candidatesFile = "candidates.csv"
)

// method numbers the way that races choose. A change to any choice needs a new number, since stored races follow the old way.
const method = 1

// A record is what decides a tuning's every step.
type record struct {
	Method     int     `json:"method"`
	Numerics   int     `json:"numerics"`
	Budget     int64   `json:"budget"`
	Validation int64   `json:"validation"`
	Measure    Measure `json:"measure"`
	Seed       uint64  `json:"sample-seed"`
	// Study is a digest of the algorithms, their ranges and the problems.
	Study string `json:"study"`
}

// readRecord returns an empty one for a new folder.
func readRecord(dir string) (r record, err error) {
	path := filepath.Join(dir, results.TuningRecord)
	if results.IsFolder(dir) || results.Reserved(dir) != "" {
		return r, study.Refuse("out", "%s holds the results of a sweep; a tuning needs a folder of its own", dir)
	}
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		for _, name := range []string{EliteFile, candidatesFile, results.ValidationFolder, results.RacesFolder} {
			if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
				return r, study.Refuse("out", "%s has a %s that is not from a tuning; choose another folder", dir, name)
			}
		}
	case err != nil:
		return r, &study.InputError{Setting: "out", Err: err}
	case json.Unmarshal(data, &r) != nil || r.Method == 0:
		return r, study.Refuse("out", "%s is damaged, or is not esgpu's; choose another folder", path)
	case r.Method > method:
		return r, study.Refuse("out", "%s was begun by a later release of esgpu, and only that can go on with it", dir)
	}
	return r, nil
}

// keepRecord refuses to go on with another tuning than the one that was begun.
func (t *tuner) keepRecord(earlier record) error {
	digest := sha256.New()
	for _, a := range t.arms {
		fmt.Fprintln(digest, a.key)
	}
	for _, p := range t.problems {
		for _, c := range p.repeats {
			fmt.Fprintln(digest, p.key, repeatKey(c), c.Optimum)
		}
	}
	now := record{method, t.first.Numerics, t.Budget, t.Validation, t.Measure, t.random.seed, fmt.Sprintf("%x", digest.Sum(nil))}
	switch {
	case earlier == now:
		return nil
	case earlier.Method != 0 && earlier.Study != now.Study:
		return study.Refuse("out", "%s holds the tuning of other algorithms, ranges or problems; choose a new folder", t.dir)
	case earlier.Method != 0:
		return study.Refuse("out", "%s holds a tuning with --budget %d --validation %d --measure %s --sample-seed %d --numerics %d. "+
			"Every race depends on those, so give the same, or choose a new folder", t.dir, earlier.Budget, earlier.Validation, earlier.Measure, earlier.Seed, earlier.Numerics)
	}
	if err := disk.MakeFolder(t.dir); err != nil {
		return &study.InputError{Setting: "out", Err: err}
	}
	data, _ := json.MarshalIndent(now, "", "  ") // plain data
	return t.write(results.TuningRecord, string(data)+"\n")
}

func (t *tuner) write(name, text string) error {
	return results.Explain(disk.Write(filepath.Join(t.dir, name), t.dir, []byte(text)), t.dir)
}

// save writes the elite as a study file, and a table of all the candidates.
func (t *tuner) save(o *Outcome) error {
	var variants []spec.Variant
	for _, s := range o.Settings {
		if s.values == nil {
			continue
		}
		seen := map[*study.Settings]bool{}
		for _, p := range t.problems {
			if source := s.on[p]; !seen[source] {
				b := t.blockOf([]*candidate{s.candidate}, p, p.repeats[0])
				params := maps.Clone(b.Params)
				maps.DeleteFunc(params, func(name string, _ []string) bool { return s.algorithm.Params.Index(name) < 0 })
				seen[source], variants = true, append(variants, spec.Variant{Of: source, Label: s.Label, Name: b.Name, Algorithm: s.item, Params: params})
			}
		}
	}
	if err := t.write(EliteFile, "# The elite settings that esgpu tune found, the best first.\n"+spec.Write(variants, t.first.Numerics)); err != nil {
		return err
	}
	all := table.Table{Header: append(append([]string{"race", "algorithm"}, o.parameters...), "runs")}
	for _, c := range t.tried {
		all.Add(append(append([]table.Cell{table.Count(c.race)}, o.cells(c, -1)...), table.Count(len(c.runs)*int(t.width)))...)
	}
	_, csv := table.File("csv")
	return t.write(candidatesFile, csv(&all))
}
