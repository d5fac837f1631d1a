//go:build unix

package external

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/testkit"
)

var point = []float64{0.1, -2.5e-300}

func worker(t *testing.T, c *Command) *Worker {
	if c.Warn == nil {
		c.Warn = func(error) {}
	}
	w := &Worker{Command: c, Number: 7}
	t.Cleanup(func() { _ = w.Close(t.Context()) })
	return w
}

func set(t *testing.T, limit *time.Duration, to time.Duration) {
	was := *limit
	*limit = to
	t.Cleanup(func() { *limit = was })
}

func TestValues(t *testing.T) {
	for _, c := range []struct {
		command *Command
		want    [2]float64
	}{
		{&Command{Text: `while read a b; do echo $b; done; echo bye`}, [2]float64{-2.5e-300, -2.5e-300}},
		{&Command{Text: `n=$ESGPU_WORKER; while read x; do echo $((n += 1)); done`}, [2]float64{8, 9}},
		{&Command{Text: `echo chatter; echo "$1"; echo`, OneShot: true}, [2]float64{0.1, 0.1}},
		{&Command{Text: `sleep 600 & read a b; printf %s $b`, OneShot: true}, [2]float64{-2.5e-300, -2.5e-300}},
	} {
		w := worker(t, c.command)
		for _, want := range c.want {
			if got, err := w.Evaluate(t.Context(), point); got != want || err != nil {
				t.Errorf("%s: got %v, %v", c.command.Text, got, err)
			}
		}
		if err := w.Close(t.Context()); err != nil {
			t.Error(err)
		}
	}
}

func TestALongPointNeedNotBeRead(t *testing.T) {
	long := slices.Repeat([]float64{1.0 / 3}, 100_000)
	if got, err := worker(t, &Command{Text: "echo $#", OneShot: true}).Evaluate(t.Context(), long); got != 0 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := worker(t, &Command{Text: "exit 1"}).Evaluate(t.Context(), long); err == nil || len(err.Error()) > 5000 {
		t.Errorf("got %.200v", err)
	}
}

func TestFailures(t *testing.T) {
	const brief = 100 * time.Millisecond
	set(t, &flushLag, brief)
	for _, c := range []struct {
		command *Command
		want    string
		fatal   bool
	}{
		{&Command{Text: `read x; echo why >&2; exit 3`}, "(exit status 3)\n  at the point: 0.1 -2.5e-300\n  Its standard error ends:\n    why", false},
		{&Command{Text: `kill -s KILL $$`}, "signal: killed", false},
		{&Command{Text: `echo 1; exit 3`, OneShot: true}, "exit status 3", false},
		{&Command{Text: `true`, OneShot: true}, "without a value (exit status 0)", false},
		{&Command{Text: `read x; echo 1,5; read x`}, `"1,5", which is not a number`, false},
		{&Command{Text: `printf %05000d 1; read x; read x`}, "not a number", false},
		{&Command{Text: `printf %05000d 1`, OneShot: true}, "not a number", false},
		{&Command{Text: `sleep 600`, Timeout: brief}, "--timeout of 100ms", false},
		{&Command{Text: `sleep 600`, Timeout: brief, OneShot: true}, "--timeout of 100ms", false},
		{&Command{Text: `read x; echo 1`}, "needs --one-shot", true},
		{&Command{Text: `while read x; do printf '1\n2\n'; done`}, "more than one line", true},
		{&Command{Text: `./no-such-program`}, "could not be run", true},
	} {
		w := worker(t, c.command)
		_, err := w.Evaluate(t.Context(), point)
		if err == nil {
			_, err = w.Evaluate(t.Context(), point)
		}
		if f, ok := errors.AsType[*Failure](err); !ok || !strings.Contains(f.Error(), c.want) || f.Fatal != c.fatal {
			t.Errorf("%s: got %v", c.command.Text, err)
		}
	}
}

func TestAValueTooManyShowsAtTheEnd(t *testing.T) {
	w := worker(t, &Command{Text: `while read x; do echo 1; done; echo 2`})
	if _, err := w.Evaluate(t.Context(), point); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(t.Context()); err == nil || !strings.Contains(err.Error(), "more than one line") {
		t.Errorf("got %v", err)
	}
}

func TestAMissingFlushIsNamed(t *testing.T) {
	const holdsBack = `while read x; do :; done; echo 1`
	set(t, &flushLag, time.Minute)
	_, err := worker(t, &Command{Text: holdsBack, Timeout: time.Millisecond}).Evaluate(t.Context(), point)
	if err == nil || !strings.Contains(err.Error(), "seems not to flush") {
		t.Errorf("with a timeout: %v", err)
	}

	set(t, &patience, time.Millisecond)
	ctx, warn := context.WithCancelCause(t.Context())
	_, err = worker(t, &Command{Text: holdsBack, Warn: warn}).Evaluate(ctx, point)
	if hint := context.Cause(ctx).Error(); !errors.Is(err, context.Canceled) || !strings.Contains(hint, "flush=True") || !strings.Contains(hint, "0.1 -2.5e-300") {
		t.Errorf("without one: %v, after %s", err, hint)
	}
}

// brood returns a command with a child and grandchildren that heed no polite signal, and the
// pipe that they all hold. Each writes a line to it when it is ready.
func brood(t *testing.T) (command string, ready func() io.Reader) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	const sleeper = `sh -c 'echo >&3; exec sleep 60'`
	command, count := `exec 3>"`+path+`"; trap '' TERM HUP INT; (`+sleeper+` &); `, 2
	if runtime.GOOS == "linux" {
		command += testkit.Tool(t, "timeout") + " 60 " // which makes a process group of its own
	}
	return command + sleeper + "; :", func() io.Reader {
		pipe, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { pipe.Close() })
		lines := bufio.NewReader(pipe)
		for range count {
			if _, err := lines.ReadString('\n'); err != nil {
				t.Fatal(err)
			}
		}
		return lines
	}
}

func awaitEnd(t *testing.T, pipe io.Reader) {
	ended := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, pipe)
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(30 * time.Second):
		t.Error("a process is still alive")
	}
}

func TestCancellationEndsEveryDescendant(t *testing.T) {
	command, ready := brood(t)
	ctx, cancel := context.WithCancel(t.Context())
	w, outcome := worker(t, &Command{Text: command}), make(chan error, 1)
	go func() {
		_, err := w.Evaluate(ctx, point)
		outcome <- err
	}()
	pipe := ready()
	cancel()
	awaitEnd(t, pipe)
	if err := <-outcome; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestNoDescendantSurvivesOurKill(t *testing.T) {
	const variable = "ESGPU_TEST_BROOD"
	if command := os.Getenv(variable); command != "" {
		_, err := worker(t, &Command{Text: command}).Evaluate(t.Context(), point)
		t.Fatal(err)
	}
	command, ready := brood(t)
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), variable+"="+command)
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	pipe := ready()
	_, _ = parent.Process.Kill(), parent.Wait()
	awaitEnd(t, pipe)
}
