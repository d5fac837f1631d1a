package external

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync/atomic"
	"time"
)

const (
	// grace is how long a process may take to end, once it has no more to do.
	grace = 2 * time.Second
	// signalLag is how much later than a process we may hear of a signal sent to both.
	signalLag = 250 * time.Millisecond
)

// process is a shell that runs a command, with all that it starts.
type process struct {
	cmd    *exec.Cmd
	family *family
	stdin  *os.File
	stdout *bufio.Reader
	stderr tail
	// answers counts the values that it has given.
	answers int

	killed atomic.Bool
	// ended is closed once the family is gone, and drained once its standard error has been read.
	ended, drained chan struct{}
	// outputs are our ends of its standard output and error.
	outputs [2]*os.File
}

func start(text string, arguments []string, worker int) (*process, error) {
	// With pipes of exec's making, Wait would wait for every grandchild that holds one.
	theirInput, stdin, errIn := os.Pipe()
	stdout, theirOutput, errOut := os.Pipe()
	stderr, theirErrors, errErr := os.Pipe()
	defer closeAll(theirInput, theirOutput, theirErrors)
	p := &process{
		cmd: shell(text, arguments), stdin: stdin, stdout: bufio.NewReader(stdout), outputs: [2]*os.File{stdout, stderr},
		ended: make(chan struct{}), drained: make(chan struct{}),
	}
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = theirInput, theirOutput, theirErrors
	p.cmd.Env = append(os.Environ(), fmt.Sprint("ESGPU_WORKER=", worker))
	err := cmp.Or(errIn, errOut, errErr)
	if err == nil {
		p.family, err = startFamily(p.cmd)
	}
	if err != nil {
		closeAll(stdin, stdout, stderr)
		return nil, err
	}
	go func() {
		_, _ = io.Copy(&p.stderr, stderr) // until either end is closed
		close(p.drained)
	}()
	go func() {
		_ = p.cmd.Wait() // ProcessState tells
		p.family.end(true)
		stdin.Close()
		close(p.ended)
		// A daemon that got away may hold the pipes open.
		time.AfterFunc(grace, func() { closeAll(p.outputs[:]...) })
	}()
	return p, nil
}

// await reports whether the process ends within a time.
func (p *process) await(limit time.Duration) bool {
	select {
	case <-p.ended:
		return true
	case <-time.After(limit):
		return false
	}
}

func (p *process) kill() {
	select {
	case <-p.ended:
	default:
		p.killed.Store(true)
		p.family.end(false)
		_ = p.cmd.Process.Kill() // it has most likely gone with its family
	}
}

// close kills the process, and returns once its standard error is complete.
func (p *process) close() {
	p.kill()
	<-p.ended
	<-p.drained
	closeAll(p.outputs[:]...)
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		f.Close()
	}
}
