//go:build cuda && !nogpu

package driver

import (
	"cmp"
	"runtime"
	"unsafe"

	"gorgonia.org/cu"
)

type stream struct{ handle cu.Stream }

func (c *context) NewStream() (Stream, error) {
	handle, err := cu.MakeStream(streamNonBlocking)
	if err != nil {
		return nil, check("cuStreamCreate", err)
	}
	return &stream{handle}, nil
}

func (s *stream) wait() error { return check("cuStreamSynchronize", s.handle.Synchronize()) }

func (s *stream) Zero(p Pointer, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return check("cuMemsetD8Async", cu.MemsetD8Async(cu.DevicePtr(p), 0, bytes, s.handle))
}

func (s *stream) Upload(dst Pointer, src []byte) error {
	return copyAndWait(src, s.wait, func(host unsafe.Pointer) error {
		return check("cuMemcpyHtoDAsync", cu.MemcpyHtoDAsync(cu.DevicePtr(dst), host, int64(len(src)), s.handle))
	})
}

func (s *stream) Download(dst []byte, src Pointer) error {
	return copyAndWait(dst, s.wait, func(host unsafe.Pointer) error {
		return check("cuMemcpyDtoHAsync", cu.MemcpyDtoHAsync(host, cu.DevicePtr(src), int64(len(dst)), s.handle))
	})
}

func (s *stream) Launch(k Kernel, blocks, threads, sharedBytes int, args []uint64) error {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	params, err := launchParameters(blocks, threads, args, &pinner)
	if err != nil {
		return err
	}
	return check("cuLaunchKernel", k.(kernel).function.Launch(blocks, 1, 1, threads, 1, 1, sharedBytes, s.handle, params))
}

func (s *stream) Close() error { return cmp.Or(s.wait(), check("cuStreamDestroy", s.handle.Destroy())) }
