package external

import (
	"bytes"
	"fmt"
	"strings"
	"time"
)

// Failure says how a program failed to give a value.
type Failure struct {
	// Fatal says that the fault is not the point's, so that it must not count as NaN.
	Fatal bool

	command, point, what, advice, stderr string
}

func (f *Failure) Error() string {
	text := fmt.Sprintf("the command %.200q %s\n  at the point: %s", f.command, f.what, f.point)
	if f.advice != "" {
		text += "\n  " + f.advice + "."
	}
	if f.stderr == "" {
		return text + "\n  Its standard error is empty."
	}
	return text + "\n  Its standard error ends:\n    " + strings.ReplaceAll(f.stderr, "\n", "\n    ")
}

func timedOut(limit time.Duration) *Failure {
	return &Failure{what: fmt.Sprintf("gave no value within the --timeout of %v", limit)}
}

// crashed describes a process that has ended.
func crashed(p *process) *Failure {
	state := p.cmd.ProcessState
	if p.answers == 0 && notRunnable(state.ExitCode()) {
		return &Failure{what: fmt.Sprintf("could not be run by the shell (%v)", state), Fatal: true}
	}
	return &Failure{what: fmt.Sprintf("ended without a value (%v)", state)}
}

func (w *Worker) rubbish(line []byte) *Failure {
	if names := w.Command.Outputs; names != nil {
		return &Failure{
			what:   fmt.Sprintf("printed %.80q, which is not the outputs %.200s", bytes.TrimSpace(line), strings.Join(names, ", ")),
			advice: "Print them on one line between spaces, as numbers in that order or each as name=number; messages belong on standard error",
		}
	}
	return &Failure{
		what:   fmt.Sprintf("printed %.80q, which is not a number", bytes.TrimSpace(line)),
		advice: "A value is one number such as 1.5e-3, or nan, alone on its line; messages belong on standard error",
	}
}

func surplus(rest []byte) *Failure {
	next, _, _ := bytes.Cut(rest, []byte{'\n'})
	return &Failure{
		what: fmt.Sprintf("printed more than one line for a point, the next being %.80q", bytes.TrimSpace(next)), Fatal: true,
		advice: "Earlier values may have been taken for the wrong points, so discard any results that were stored",
	}
}
