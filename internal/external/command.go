// Package external has another program evaluate points, and sees that none of its
// processes is left behind. docs/programs.md gives the protocol. It imports no other part of esgpu.
package external

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// Command is a program, and how to talk to it. Its workers may run side by side.
type Command struct {
	// Text is given to the system's shell.
	Text string
	// OneShot starts a process for each point.
	OneShot bool
	// Outputs, unless nil, names the numbers that it prints for each point, in place of one value.
	Outputs []string
	// Timeout, unless 0, limits one evaluation.
	Timeout time.Duration
	// Warn is told, once and from any goroutine, that the first value is long in coming.
	Warn func(error)

	// answered says that some process has shown that it flushes.
	answered atomic.Bool
	hint     sync.Once
}

var (
	// patience is how long the first value may take before a missing flush is suspected.
	patience = 5 * time.Second
	// flushLag is how long a process may take to flush once its input is closed.
	flushLag = 500 * time.Millisecond
)

// Worker evaluates one point at a time. It starts a process when it needs one.
type Worker struct {
	Command *Command
	// Number is the process's ESGPU_WORKER.
	Number int
	// Outputs has those of the last Evaluate, if the command has any.
	Outputs []float64

	process *process
	line    []byte
}

// Evaluate returns the value at x. An error is ctx's, or else a *Failure.
func (w *Worker) Evaluate(ctx context.Context, x []float64) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	w.line = appendLine(w.line[:0], x)
	if w.process == nil {
		var err error
		if w.process, err = start(w.Command.Text, w.arguments(), w.Number); err != nil {
			return 0, w.describe(&Failure{what: fmt.Sprintf("could not be started (%v)", err), Fatal: true})
		}
	}
	p, exchange := w.process, w.converse
	if w.Command.OneShot {
		exchange = w.runOnce
	}
	defer context.AfterFunc(ctx, p.kill)()
	value, failure := exchange(p)
	if failure == nil && !w.Command.OneShot {
		return value, nil
	}
	w.process = nil
	if p.close(); failure == nil {
		return value, nil
	}
	if p.signalled() && !p.killed.Load() {
		// A queue signals all of a job's processes at once, and that is not the point's fault.
		select {
		case <-ctx.Done():
		case <-time.After(signalLag):
		}
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	failure.stderr = p.stderr.String()
	return 0, w.describe(failure)
}

// Close ends the process, after a moment to finish by itself unless ctx has
// ended. It fails if the process printed more values than it was asked for.
func (w *Worker) Close(ctx context.Context) error {
	p := w.process
	if p == nil {
		return nil
	}
	w.process = nil
	ctx, cancel := context.WithTimeout(ctx, grace)
	defer cancel()
	defer context.AfterFunc(ctx, p.kill)()
	p.stdin.Close()
	for {
		// A farewell in words does no harm.
		line, err := p.stdout.ReadSlice('\n')
		if _, isValue := w.parse(line); isValue {
			failure := surplus(line)
			p.close()
			failure.stderr = p.stderr.String()
			return w.describe(failure)
		} else if err != nil {
			<-p.ended
			p.close()
			return nil
		}
	}
}

func (w *Worker) describe(f *Failure) *Failure {
	f.command, f.point = w.Command.Text, abridge(w.line)
	return f
}
