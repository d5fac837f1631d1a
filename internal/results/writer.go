package results

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"
	"time"

	"github.com/esgpu/esgpu/internal/study"
)

// A Writer has the right to add a shard's runs to a folder. Add, Save and Load may be called by many goroutines at once.
type Writer struct {
	*claim
	*states
	parts   *partWriter
	journal *journalValues
	added   atomic.Int64
}

// NewWriter waits until no other process may be doing a run of the shard, and makes the schema the folder's.
// It refuses, with a *study.InputError, a schema that leaves out work which the folder holds.
// note is told, on any goroutine, of damage or a wait.
func NewWriter(ctx context.Context, dir string, schema *study.Schema, numerics int, shard Shard, note func(string)) (*Writer, error) {
	if err := shard.Check(); err != nil {
		return nil, err
	}
	c, err := newCatalogue(schema, numerics)
	if err != nil {
		return nil, err
	}
	w := &Writer{}
	if w.claim, err = c.claim(ctx, dir, shard, note); err != nil {
		return nil, err
	}
	w.parts = w.newPartWriter(func(runs []study.Result) {
		w.added.Add(int64(len(runs)))
		w.retire(runs)
	})
	return w, nil
}

// Survey repairs the folder and returns what it holds, with all that has been added. It must come before the other methods.
func (w *Writer) Survey(ctx context.Context) (*Folder, error) {
	if err := w.parts.flush(0); err != nil {
		return nil, err
	}
	f, err := w.survey(ctx)
	if err == nil {
		f.dir = w.dir
		w.states, err = w.loadStates(f)
	}
	return f, err
}

// Add takes finished runs, and writes them when there are enough for a part.
func (w *Writer) Add(runs []*study.Result) error { return w.parts.add(runs...) }

// Added counts the runs that have reached the disk.
func (w *Writer) Added() int64 { return w.added.Load() }

// Flush writes the runs that are waiting, if the first of them has waited for so long, and now and then syncs the journal.
func (w *Writer) Flush(patience time.Duration) error {
	if w.journal != nil {
		if err := w.journal.sync(); err != nil {
			return err
		}
	}
	return w.parts.flush(patience)
}

// Finish writes all that is waiting, and closes the journal.
func (w *Writer) Finish() (err error) {
	if w.journal != nil {
		err = w.journal.writer.Close()
	}
	return cmp.Or(err, w.parts.flush(0))
}

// Log adds a session to the manifest, or brings it up to date.
func (w *Writer) Log(ctx context.Context, s Session) error { return w.log(ctx, s) }

// Release lets other processes have the shard.
func (w *Writer) Release() { w.release() }

// Explain tells the user what a failure of the file system means for the folder.
func Explain(err error, dir string) error {
	_, onPath := errors.AsType[*fs.PathError](err)
	_, onRename := errors.AsType[*os.LinkError](err)
	if onPath || onRename {
		return fmt.Errorf("cannot store results in %s: %w; what it holds is intact, so put that right and repeat the command", dir, err)
	}
	return err
}
