//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import (
	"cmp"
	"runtime"
	"unsafe"
)

type stream struct {
	lib    *library
	handle uintptr
}

func (c *context) NewStream() (Stream, error) {
	s := &stream{lib: c.lib}
	if err := c.lib.call(cuStreamCreate, uintptr(unsafe.Pointer(&s.handle)), streamNonBlocking); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *stream) wait() error { return s.lib.call(cuStreamSynchronize, s.handle) }

func (s *stream) Zero(p Pointer, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return s.lib.call(cuMemsetD8Async, uintptr(p), 0, uintptr(bytes), s.handle)
}

func (s *stream) Upload(dst Pointer, src []byte) error {
	return copyAndWait(src, s.wait, func(host unsafe.Pointer) error {
		return s.lib.call(cuMemcpyHtoDAsync, uintptr(dst), uintptr(host), uintptr(len(src)), s.handle)
	})
}

func (s *stream) Download(dst []byte, src Pointer) error {
	return copyAndWait(dst, s.wait, func(host unsafe.Pointer) error {
		return s.lib.call(cuMemcpyDtoHAsync, uintptr(host), uintptr(src), uintptr(len(dst)), s.handle)
	})
}

func (s *stream) Launch(k Kernel, blocks, threads, sharedBytes int, args []uint64) error {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	params, err := launchParameters(blocks, threads, args, &pinner)
	if err != nil {
		return err
	}
	const noExtra = 0
	return s.lib.call(cuLaunchKernel, k.(kernel).function, uintptr(blocks), 1, 1, uintptr(threads), 1, 1,
		uintptr(sharedBytes), s.handle, uintptr(unsafe.Pointer(unsafe.SliceData(params))), noExtra)
}

func (s *stream) Close() error { return cmp.Or(s.wait(), s.lib.call(cuStreamDestroy, s.handle)) }
