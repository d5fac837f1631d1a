//go:build unix

package external

import (
	"fmt"
	"io"
	"os/exec"
	"sync"
	"syscall"
)

// warden leads a process group, and kills it at the end of its input, which comes
// however we end. Its first line is the shell's process, and a second says that this
// has been waited for, so that its number may be another's. Where /proc lists
// children, it follows them into groups of their own, such as timeout makes.
const warden = `trap '' HUP INT QUIT TERM TSTP TTIN TTOU
read -r shell
read -r gone && shell=
set -- $shell
all=
while [ $# -gt 0 ]; do
	for list in /proc/"$1"/task/*/children; do
		children=
		read -r children <"$list"
		set -- "$@" $children
	done
	all="$all $1 -$1"
	shift
done
kill -s KILL -- $all 0`

// family is a process and its descendants.
type family struct {
	warden *exec.Cmd
	leash  io.WriteCloser
	ending sync.Once
}

func shell(text string, arguments []string) *exec.Cmd {
	return exec.Command("/bin/sh", append([]string{"-c", text, "sh"}, arguments...)...)
}

func startFamily(cmd *exec.Cmd) (f *family, err error) {
	f = &family{warden: shell(warden, nil)}
	f.warden.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if f.leash, err = f.warden.StdinPipe(); err != nil {
		return nil, err
	}
	if err := f.warden.Start(); err != nil {
		return nil, err
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.warden.Process.Pid}
	if err = cmd.Start(); err != nil {
		f.end(false)
		return nil, err
	}
	_, _ = fmt.Fprintln(f.leash, cmd.Process.Pid) // only a signal to the whole group can have ended the warden
	return f, nil
}

// end kills them all. reaped says that the first has been waited for.
func (f *family) end(reaped bool) {
	f.ending.Do(func() {
		// These fail only if the warden is dead, as Wait will always find.
		if reaped {
			_, _ = fmt.Fprintln(f.leash)
		}
		f.leash.Close()
		_ = f.warden.Process.Signal(syscall.SIGCONT)
		_ = f.warden.Wait()
	})
}

// notRunnable reports whether an exit code is the shell's for a program that is missing or not executable.
func notRunnable(code int) bool { return code == 126 || code == 127 }

// signalled reports whether the process, or the shell's last child, ended on a request to end.
func (p *process) signalled() bool {
	status := p.cmd.ProcessState.Sys().(syscall.WaitStatus)
	signal := syscall.Signal(status.ExitStatus() - 128)
	if status.Signaled() {
		signal = status.Signal()
	}
	return signal == syscall.SIGTERM || signal == syscall.SIGINT || signal == syscall.SIGHUP || signal == syscall.SIGKILL
}
