package results

import (
	"fmt"
	"path/filepath"
	"sort"
	"sync"
	"time"

	"github.com/esgpu/esgpu/internal/results/journal"
	"github.com/esgpu/esgpu/internal/study"
)

// syncEvery is the journal that a power cut can lose.
const syncEvery = time.Second

// callOf is one evaluation of a run.
type callOf struct {
	journal.Run
	call uint64
}

// journalValues is a study.Journal that knows what a folder held when it was first asked.
type journalValues struct {
	keyOf func(*study.Result) uint64
	known func() (map[callOf]float64, error)
	// writer is nil if new values are not kept.
	writer *journal.Writer
	synced time.Time
}

func (v *journalValues) run(r *study.Result) journal.Run {
	return journal.Run{Key: v.keyOf(r), Number: uint32(r.Run)}
}

func (v *journalValues) Recall(r *study.Result, call uint64) (float64, bool, error) {
	known, err := v.known()
	value, ok := known[callOf{v.run(r), call}]
	return value, ok, err
}

func (v *journalValues) Remember(r *study.Result, call uint64, value float64) error {
	if v.writer == nil {
		return nil
	}
	return v.writer.Add(journal.Entry{Run: v.run(r), Call: call, Value: value})
}

func (v *journalValues) sync() error {
	if time.Since(v.synced) < syncEvery {
		return nil
	}
	v.synced = time.Now()
	return v.writer.Sync()
}

// journalled returns the folder's values for some runs, which are in plan order, and counts the damaged entries.
func journalled(dir string, keys []uint64, spans []study.Span) (known map[callOf]float64, damaged int, err error) {
	paths, err := journal.Files(filepath.Join(dir, journalName))
	if err != nil || len(paths) == 0 {
		return nil, 0, err
	}
	wanted := map[uint64][]study.Span{}
	for _, s := range spans {
		wanted[keys[s.Configuration]] = append(wanted[keys[s.Configuration]], s)
	}
	known = map[callOf]float64{}
	damaged, err = journal.Read(paths, func(e journal.Entry) error {
		own, run := wanted[e.Key], int64(e.Number)
		if i := sort.Search(len(own), func(i int) bool { return own[i].End() > run }); i < len(own) && own[i].First <= run {
			known[callOf{e.Run, e.Call}] = e.Value
		}
		return nil
	})
	return known, damaged, err
}

// HasJournal reports whether the folder holds any values of a black box.
func (f *Folder) HasJournal() bool {
	paths, _ := journal.Files(filepath.Join(f.dir, journalName)) // reading them reports what is wrong
	return len(paths) > 0
}

// Journal returns the values that the folder holds for a span's runs. It keeps no new ones.
func (f *Folder) Journal(s study.Span) study.Journal {
	return &journalValues{
		keyOf: func(*study.Result) uint64 { return f.keys[s.Configuration] },
		known: sync.OnceValues(func() (map[callOf]float64, error) {
			known, _, err := journalled(f.dir, f.keys, []study.Span{s})
			return known, err
		}),
	}
}

// OpenJournal returns the values that the folder holds for some runs, and adds new ones to it.
func (w *Writer) OpenJournal(spans []study.Span) study.Journal {
	w.journal = &journalValues{
		keyOf: func(r *study.Result) uint64 { return w.Keys[r.Index] },
		known: sync.OnceValues(func() (map[callOf]float64, error) {
			known, damaged, err := journalled(w.dir, w.Keys, spans)
			if damaged > 0 {
				w.note(fmt.Sprintf("warning: the journal has damaged values, %d in all; any that are needed will be computed again", damaged))
			}
			return known, err
		}),
		writer: &journal.Writer{Folder: filepath.Join(w.dir, journalName)},
	}
	return w.journal
}
