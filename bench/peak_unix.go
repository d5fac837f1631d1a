//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

func peakBytes(process *os.ProcessState) float64 {
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss)
	// Only macOS counts in bytes.
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}
