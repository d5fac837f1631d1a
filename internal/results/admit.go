package results

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/esgpu/esgpu/internal/results/disk"
	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/study"
)

// existing returns a folder's manifest, or nil if it has none yet. It refuses a
// folder that no study of the catalogue's numerics version could go into.
func (c *catalogue) existing(dir string) (*manifestFile, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, study.Refuse("out", "%s is a file, not a folder", dir)
	} else if IsTuning(dir) {
		return nil, study.Refuse("out", "%s holds a tuning; choose another folder for these runs", dir)
	}
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		runs := filepath.Join(dir, runsName)
		others, err := disk.Names(runs, func(name string) bool { return !isPart(name) })
		if len(others) > 0 {
			err = study.Refuse("out", "%s holds files that are not esgpu's, such as %s; choose another folder", runs, others[0])
		}
		return nil, err
	}
	if err == nil && m.Numerics != c.Numerics {
		return nil, study.Refuse("out", "%s holds results of numerics version %d, which cannot be mixed with those of version %d; "+
			"they can still be read, but choose another folder for new ones", dir, m.Numerics, c.Numerics)
	}
	return m, err
}

// admit returns a folder's sound parts, unless they or its saved states hold
// work that the catalogue's study leaves out. old is its manifest, or nil.
func (c *catalogue) admit(dir string, old *manifestFile) ([]*partFile, error) {
	parts, _, err := inspect(dir)
	if err != nil {
		return nil, err
	}
	states, _, err := openStates(dir)
	if err != nil {
		return nil, err
	}
	work := slices.Clone(parts)
	for _, file := range states {
		p := &partFile{Contents: part.Contents{Numerics: file.Numerics}, path: file.Path}
		for _, run := range file.Runs {
			p.Stretches = append(p.Stretches, stretchOf(run))
		}
		work = append(work, p)
	}
	m := c.covers(work, nil)
	if m == nil {
		return parts, nil
	}
	if old != nil && old.parse(dir) == nil {
		if theirs, err := newCatalogue(old.Study, old.Numerics); err == nil {
			// Only a study that includes a stray part can take it in.
			for _, p := range theirs.bind(parts).strays {
				if _, stray := c.stray(p); stray {
					return nil, foreign(p)
				}
			}
		}
		m = c.covers(work, old.Study)
	}
	return nil, m.refuse(dir)
}

// Preview returns what a folder holds of a study, without writing to it. A folder
// that does not exist holds nothing. A study that NewWriter would refuse is refused.
func Preview(dir string, schema *study.Schema, numerics int) (*Folder, error) {
	c, err := newCatalogue(schema, numerics)
	if err != nil {
		return nil, err
	}
	old, err := c.existing(dir)
	if err != nil {
		return nil, err
	}
	parts, err := c.admit(dir, old)
	if err != nil {
		return nil, err
	}
	return c.bind(parts), nil
}
