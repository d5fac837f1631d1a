package external

import (
	"cmp"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// family is a job object, which kills its processes when its handle is closed, however we end.
type family struct {
	job    windows.Handle
	ending sync.Once
}

// shell leaves out the arguments, which cmd has no place for.
func shell(text string, _ []string) *exec.Cmd {
	path := cmp.Or(os.Getenv("ComSpec"), "cmd.exe")
	cmd := exec.Command(path)
	cmd.SysProcAttr = &syscall.SysProcAttr{
		CmdLine: syscall.EscapeArg(path) + ` /d /s /c "` + text + `"`,
		// It must start nothing before it is in the job, and Ctrl-C is ours to handle.
		CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP,
	}
	return cmd
}

func startFamily(cmd *exec.Cmd) (*family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	f := &family{job: job}
	limits := new(windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION)
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	var pin runtime.Pinner
	pin.Pin(limits)
	defer pin.Unpin()
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(limits)), uint32(unsafe.Sizeof(*limits)))
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		if err = f.adopt(uint32(cmd.Process.Pid)); err != nil {
			_, _ = cmd.Process.Kill(), cmd.Wait() // the first failure is the one that explains
		}
	}
	if err != nil {
		f.end(false)
		return nil, err
	}
	return f, nil
}

// adopt puts a suspended process in the job, and lets it run.
func (f *family) adopt(pid uint32) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, pid)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(process)
	if err := windows.AssignProcessToJobObject(f.job, process); err != nil {
		return err
	}
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(threads)
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	for err = windows.Thread32First(threads, &entry); err == nil && entry.OwnerProcessID != pid; {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return err
	}
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(thread)
	_, err = windows.ResumeThread(thread)
	return err
}

func (f *family) end(bool) { f.ending.Do(func() { windows.CloseHandle(f.job) }) }

// notRunnable reports whether an exit code is cmd's for a program that is missing.
func notRunnable(code int) bool { return code == 9009 }

func (p *process) signalled() bool { return false }
