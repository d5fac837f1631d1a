package results

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/esgpu/esgpu/internal/results/disk"
	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/results/state"
	"github.com/esgpu/esgpu/internal/study"
)

// A state file's name starts with a number above those of the files that it
// replaces, so their order needs no agreement between machines' clocks.
const (
	serialFormat = "%012d"
	stateSuffix  = ".state"
)

// openStates returns a folder's state files, oldest first.
func openStates(dir string) (files []*state.File, damaged []damage, err error) {
	names, err := disk.Names(private(dir, statesName), func(name string) bool { return strings.HasSuffix(name, stateSuffix) })
	for _, name := range names {
		path := private(dir, statesName, name)
		switch file, err := state.Open(path); {
		case err == nil:
			files = append(files, file)
		case errors.Is(err, disk.ErrDamaged):
			damaged = append(damaged, damage{path, err})
		case !errors.Is(err, fs.ErrNotExist):
			return nil, nil, err
		}
	}
	return files, damaged, err
}

func stretchOf(run state.Run) part.Stretch {
	return part.Stretch{Key: run.Key, First: run.Number, Count: 1}
}

// Paused counts the missing runs that will go on from a saved state.
func (f *Folder) Paused() (int, error) {
	files, _, err := openStates(f.dir)
	if err != nil || len(files) == 0 {
		return 0, err
	}
	c, err := newCatalogue(f.Study, f.Numerics)
	if err != nil {
		return 0, err
	}
	paused := map[state.Run]bool{}
	for _, file := range files {
		for _, run := range file.Runs {
			if c.awaits(f, run) {
				paused[run] = true
			}
		}
	}
	return len(paused), nil
}

// awaits reports whether a run is one of the study's that the folder lacks.
func (c *catalogue) awaits(f *Folder, run state.Run) bool {
	span, ok := c.find(stretchOf(run))
	return ok && f.within(nil, span) == nil
}

// states knows the latest saved state of each unfinished run. It deletes a file
// once every run in it is on the disk in a part or in a later file.
type states struct {
	*claim
	mutex  sync.Mutex
	serial int64
	latest map[state.Run]savedRun
	// needed counts each file's runs in latest.
	needed map[*state.File]int
	warned sync.Once
}

type savedRun struct {
	file     *state.File
	position int
}

func (cl *claim) loadStates(f *Folder) (*states, error) {
	files, damaged, err := openStates(cl.dir)
	if err != nil {
		return nil, err
	}
	s := &states{claim: cl, latest: map[state.Run]savedRun{}, needed: map[*state.File]int{}}
	for _, d := range damaged {
		s.warn(d)
		discard(d.path)
	}
	for _, file := range files {
		_, _ = fmt.Sscanf(filepath.Base(file.Path), serialFormat, &s.serial) // a name without one changes nothing
		s.adopt(file, func(run state.Run) bool { return file.Numerics == cl.Numerics && cl.awaits(f, run) })
	}
	return s, nil
}

// discard deletes a state file. One that stays only takes room, until a later sweep tries again.
func discard(path string) { _ = os.Remove(path) }

func (s *states) warn(err error) {
	s.warned.Do(func() { s.note(fmt.Sprintf("warning: %v; the runs saved there start again", err)) })
}

func (s *states) adopt(file *state.File, wanted func(state.Run) bool) {
	for i, run := range file.Runs {
		if wanted(run) {
			s.needed[file]++
			s.forget(run)
			s.latest[run] = savedRun{file, i}
		}
	}
	if s.needed[file] == 0 {
		discard(file.Path)
	}
}

func (s *states) forget(run state.Run) {
	old, ok := s.latest[run]
	if !ok {
		return
	}
	delete(s.latest, run)
	if s.needed[old.file]--; s.needed[old.file] == 0 {
		delete(s.needed, old.file)
		discard(old.file.Path)
	}
}

func (s *states) name(r *study.Result) state.Run {
	return state.Run{Key: s.Keys[r.Index], Number: r.Run}
}

// Save writes the states, all of one size, of runs that have come as far as a checkpoint.
func (s *states) Save(checkpoint int64, runs []*study.Result, records [][]byte) error {
	h := state.Header{Numerics: s.Numerics, Checkpoint: checkpoint}
	for _, r := range runs {
		h.Runs = append(h.Runs, s.name(r))
	}
	s.mutex.Lock()
	s.serial++
	name := fmt.Sprintf(serialFormat+"-%.12s"+stateSuffix, s.serial, rand.Text())
	s.mutex.Unlock()
	file, err := state.Write(private(s.dir, statesName, name), s.scratch, h, records)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.adopt(file, func(state.Run) bool { return true })
	return nil
}

// Load returns a run's saved state, or nil if it cannot be read.
func (s *states) Load(r *study.Result) []byte {
	s.mutex.Lock()
	saved := s.latest[s.name(r)]
	s.mutex.Unlock()
	record, err := saved.file.Record(saved.position)
	if err != nil {
		s.warn(err)
	}
	return record
}

// retire is told of runs that are safely in a part.
func (s *states) retire(runs []study.Result) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := 0; i < len(runs) && len(s.latest) > 0; i++ {
		s.forget(s.name(&runs[i]))
	}
}

// Pending cuts missing runs where the checkpoint that they go on from changes.
func (s *states) Pending(missing []study.Span) (pending []study.Pending) {
	paused := map[uint64]bool{}
	for run := range s.latest {
		paused[run.Key] = true
	}
	for _, span := range missing {
		key := s.Keys[span.Configuration]
		if !paused[key] {
			pending = append(pending, study.Pending{Span: span})
			continue
		}
		for run := span.First; run < span.End(); run++ {
			next := study.Pending{Span: study.Span{Configuration: span.Configuration, First: run, Count: 1}}
			if saved, ok := s.latest[state.Run{Key: key, Number: run}]; ok {
				next.Checkpoint = saved.file.Checkpoint
			}
			if last := len(pending) - 1; run > span.First && pending[last].Checkpoint == next.Checkpoint {
				pending[last].Count++
			} else {
				pending = append(pending, next)
			}
		}
	}
	return pending
}
