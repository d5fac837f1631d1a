// Package results is the folder on disk that keeps a study's runs. Open reads one, a Writer adds
// to one, and Merge joins several. docs/results.md gives the format.
//
// It imports study and the packages in its own folder, and knows no device and no algorithm.
package results

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"syscall"

	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/study"
)

// Folder is a results folder as it was when it was opened.
type Folder struct {
	Manifest
	// Damaged names each part that could not be used in full, and says why.
	Damaged []error

	dir  string
	keys []uint64
	// strays are the parts that hold runs which the study leaves out.
	parts, strays []*partFile
	// held lists the stored runs in plan order, each once, and copies the further rows that hold them.
	held, copies []holding
}

// holding is consecutive runs in consecutive rows of a part.
type holding struct {
	study.Span
	part, row int32
}

// cut returns the runs of h from first up to end. Its Count is 0 or less if there are none.
func (h holding) cut(first, end int64) holding {
	first, end = max(first, h.First), min(end, h.End())
	h.row += int32(first - h.First)
	h.First, h.Count = first, end-first
	return h
}

// Open checks every part of a folder and lists its runs. It changes nothing, takes
// no lock, and works on a study that is unfinished or still running.
func Open(dir string) (*Folder, error) {
	m, err := readManifest(dir)
	if _, absent := os.Stat(dir); err != nil && errors.Is(absent, fs.ErrNotExist) {
		return nil, study.Refuse("", "%s is not a results folder: there is no such folder", dir)
	} else if validation := filepath.Join(dir, ValidationFolder); IsTuning(dir) && IsFolder(validation) {
		return nil, study.Refuse("", "%s holds a tuning; give %s for the fresh runs of its elite", dir, validation)
	} else if IsTuning(dir) {
		return nil, study.Refuse("", "%s holds a tuning that is not finished; repeat its `esgpu tune` command to go on", dir)
	} else if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, study.Refuse("", "%s is not a results folder: it has no %s", dir, manifestName)
	} else if err != nil {
		return nil, err
	}
	if err := m.parse(dir); err != nil {
		return nil, err
	}
	c, err := newCatalogue(m.Study, m.Numerics)
	if err != nil {
		return nil, err
	}
	parts, damaged, err := inspect(dir)
	if err != nil {
		return nil, err
	}
	f := c.bind(parts)
	f.Manifest, f.dir = m.Manifest, dir
	for _, d := range damaged {
		f.Damaged = append(f.Damaged, d)
	}
	for _, p := range f.strays {
		f.Damaged = append(f.Damaged, foreign(p))
	}
	return f, nil
}

// bind finds the catalogue's runs in some parts.
func (c *catalogue) bind(parts []*partFile) *Folder {
	f := &Folder{Manifest: Manifest{Study: c.Schema}, keys: c.Keys, parts: parts}
	var all []holding
	for i, p := range parts {
		for _, s := range p.Stretches {
			if span, ok := c.find(s); ok && p.Numerics == c.Numerics {
				all = append(all, holding{span, int32(i), s.Row})
			} else if !slices.Contains(f.strays, p) {
				f.strays = append(f.strays, p)
			}
		}
	}
	slices.SortFunc(all, func(a, b holding) int {
		return cmp.Or(a.Configuration-b.Configuration, cmp.Compare(a.First, b.First), int(a.part-b.part))
	})
	f.held = all[:0]
	for _, h := range all {
		if n := len(f.held); n > 0 && f.held[n-1].Configuration == h.Configuration && f.held[n-1].End() > h.First {
			end := f.held[n-1].End()
			f.copies, h = append(f.copies, h.cut(h.First, end)), h.cut(end, h.End())
		}
		if h.Count > 0 {
			f.held = append(f.held, h)
		}
	}
	return f
}

// within appends the holdings of a span's stored runs.
func (f *Folder) within(found []holding, s study.Span) []holding {
	from := sort.Search(len(f.held), func(i int) bool {
		h := &f.held[i]
		return h.Configuration > s.Configuration || h.Configuration == s.Configuration && h.End() > s.First
	})
	for _, h := range f.held[from:] {
		if h.Configuration != s.Configuration || h.First >= s.End() {
			break
		}
		found = append(found, h.cut(s.First, s.End()))
	}
	return found
}

// Lacks appends the runs of a span that are not stored.
func (f *Folder) Lacks(missing []study.Span, s study.Span) []study.Span {
	next := s.First
	gap := func(end int64) {
		if end > next {
			missing = append(missing, study.Span{Configuration: s.Configuration, First: next, Count: end - next})
		}
	}
	for _, h := range f.within(make([]holding, 0, 4), s) {
		gap(h.First)
		next = h.End()
	}
	gap(s.End())
	return missing
}

// Repairable reports whether a sweep would mend any of the damage.
func (f *Folder) Repairable() bool { return len(f.Damaged) > len(f.strays) }

// Dir returns the path that the folder was opened by.
func (f *Folder) Dir() string { return f.dir }

// Stored counts the runs that the folder holds.
func (f *Folder) Stored() int64 { return count(f.held) }

func count(holdings []holding) (runs int64) {
	for _, h := range holdings {
		runs += h.Count
	}
	return runs
}

// Missing returns the runs that the folder lacks, in plan order.
func (f *Folder) Missing() (missing []study.Span) {
	if f.Stored() == f.Study.TotalRuns {
		return nil
	}
	for i := range f.Study.Configurations {
		missing = f.Lacks(missing, f.Study.Span(i))
	}
	return missing
}

// Bytes returns the size of the parts.
func (f *Folder) Bytes() (total int64) {
	for _, p := range f.parts {
		total += p.size
	}
	return total
}

// Extras selects what to read of each run besides its plain numbers. Combine them with |.
type Extras = part.Extras

// The extras.
const (
	Point = part.Point
	Curve = part.Curve
	Hits  = part.Hits
)
