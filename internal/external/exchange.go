package external

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

const flushAdvice = "each value must end with a newline and be flushed, as by print(value, flush=True) in Python " +
	"or fflush(stdout) in C; a program that reads to the end of its input needs --one-shot"

// converse has a long-lived process evaluate the worker's line.
func (w *Worker) converse(p *process) (float64, *Failure) {
	c := w.Command
	unproven, lag := !c.answered.Load(), flushLag
	if unproven && (c.Timeout == 0 || c.Timeout > 2*patience) {
		waiting := w.describe(&Failure{what: fmt.Sprint("has given no value in ", patience), advice: "If it is only slow, all is well. Otherwise, " + flushAdvice})
		defer time.AfterFunc(patience, func() {
			if waiting.stderr = p.stderr.String(); !c.answered.Load() {
				c.hint.Do(func() { c.Warn(waiting) })
			}
		}).Stop()
	}
	late := after(c.Timeout, func() {
		if unproven {
			// At the end of its input, a program flushes what it has held back.
			p.stdin.Close()
			p.await(lag)
		}
		p.kill()
	})
	_, _ = p.stdin.Write(w.line) // the read will show why it failed
	line, err := p.stdout.ReadSlice('\n')
	value, isValue := w.parse(line)
	switch {
	case late():
		f := timedOut(c.Timeout)
		if unproven && isValue {
			f.advice = "Its value came only once its input was closed, so it seems not to flush: " + flushAdvice
		} else if unproven {
			f.advice = "It has given none yet. If it is not just slow, " + flushAdvice
		}
		return 0, f
	case err != nil && !errors.Is(err, bufio.ErrBufferFull):
		return 0, silence(p, isValue)
	case err != nil || !isValue:
		return 0, w.rubbish(line)
	case p.stdout.Buffered() > 0:
		rest, _ := p.stdout.Peek(p.stdout.Buffered())
		return 0, surplus(rest)
	}
	c.answered.Store(true)
	p.answers++
	return value, nil
}

// silence explains why a long-lived process's output ended. unfinished says that it ended on a value without a newline.
func silence(p *process, unfinished bool) *Failure {
	if !p.await(grace) {
		return &Failure{what: "closed its standard output"}
	}
	f := crashed(p)
	if p.cmd.ProcessState.Success() && (p.answers == 1 || unfinished) {
		f.advice, f.Fatal = `A program that handles one point and ends needs --one-shot, and "$@" in its command if it wants the point as arguments`, true
	}
	return f
}

// runOnce has a process evaluate the worker's line and end.
func (w *Worker) runOnce(p *process) (float64, *Failure) {
	late := after(w.Command.Timeout, p.kill)
	line := bytes.Clone(w.line)
	go func() {
		_, _ = p.stdin.Write(line) // it need not read
		p.stdin.Close()
	}()
	var output tail
	_, _ = io.Copy(&output, p.stdout) // the exit status explains an early end
	<-p.ended
	last := output.lastLine()
	value, isValue := w.parse(last)
	switch {
	case late():
		return 0, timedOut(w.Command.Timeout)
	case !p.cmd.ProcessState.Success() || len(last) == 0:
		return 0, crashed(p)
	case !isValue:
		return 0, w.rubbish(last)
	}
	return value, nil
}

// arguments returns the shell's $1, $2 and so on.
func (w *Worker) arguments() []string {
	const most = 4096 // which every system's limit allows
	if !w.Command.OneShot || bytes.Count(w.line, []byte{' '}) >= most {
		return nil
	}
	return strings.Fields(string(w.line))
}

// after calls expire once a limit has passed, unless that is 0. late cancels that, and reports whether it came too late to.
func after(limit time.Duration, expire func()) (late func() bool) {
	if limit == 0 {
		return func() bool { return false }
	}
	timer := time.AfterFunc(limit, expire)
	return func() bool { return !timer.Stop() }
}
