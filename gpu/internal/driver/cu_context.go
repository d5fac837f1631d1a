//go:build cuda && !nogpu

package driver

import (
	"cmp"
	"fmt"
	"runtime"
	"unsafe"

	"gorgonia.org/cu"
)

type context struct {
	handle cu.CUContext
	module cu.Module
	// A cu.Function hides its handle, so a Kernel is a place in this list, counted from 1.
	kernels []cu.Function
	params  [maxArgs]unsafe.Pointer // reused by Launch
}

func (c *context) Load(ptx string) error {
	log := make([]byte, logBytes)
	// The log's address is passed as an integer, which cgo can't see.
	var pinner runtime.Pinner
	pinner.Pin(&log[0])
	defer pinner.Unpin()
	module, err := cu.LoadDataEx(ptx, &cu.JITErrorLogBuffer{Buffer: log})
	if err == nil {
		c.module = module
	}
	return withLog(check("cuModuleLoadDataEx", err), log)
}

func (c *context) Kernel(name string) (Kernel, error) {
	f, err := c.module.Function(name)
	if err != nil {
		return 0, fmt.Errorf("kernel %s: %w", name, check("cuModuleGetFunction", err))
	}
	c.kernels = append(c.kernels, f)
	return Kernel(len(c.kernels)), nil
}

func (c *context) Available() (int64, error) {
	free, _, err := cu.MemInfo()
	return free, check("cuMemGetInfo", err)
}

func (c *context) Alloc(bytes int64) (Pointer, error) {
	p, err := cu.MemAlloc(bytes)
	return Pointer(p), check("cuMemAlloc", err)
}

func (c *context) Free(p Pointer) error { return check("cuMemFree", cu.MemFree(cu.DevicePtr(p))) }

func (c *context) Zero(p Pointer, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return check("cuMemsetD8", cu.MemsetD8(cu.DevicePtr(p), 0, bytes))
}

func (c *context) Upload(dst Pointer, src []byte) error {
	if len(src) == 0 {
		return nil
	}
	return check("cuMemcpyHtoD", cu.MemcpyHtoD(cu.DevicePtr(dst), unsafe.Pointer(&src[0]), int64(len(src))))
}

func (c *context) Download(dst []byte, src Pointer) error {
	if len(dst) == 0 {
		return check("cuCtxSynchronize", cu.Synchronize())
	}
	return check("cuMemcpyDtoH", cu.MemcpyDtoH(unsafe.Pointer(&dst[0]), cu.DevicePtr(src), int64(len(dst))))
}

func (c *context) Launch(k Kernel, blocks, threads int, args []uint64) error {
	if err := checkLaunch(blocks, threads, len(args)); err != nil {
		return err
	}
	if k < 1 || k > Kernel(len(c.kernels)) {
		return fmt.Errorf("cuLaunchKernel: the context has no kernel %d", k)
	}
	for i := range args {
		c.params[i] = unsafe.Pointer(&args[i])
	}
	return check("cuLaunchKernel", c.kernels[k-1].Launch(blocks, 1, 1, threads, 1, 1, 0, cu.Stream{}, c.params[:len(args)]))
}

func (c *context) Close() error {
	// Queued kernels still need the module. After a fault the first two calls
	// fail, and the context must be destroyed all the same.
	err := check("cuCtxSynchronize", cu.Synchronize())
	if c.module != (cu.Module{}) {
		err = cmp.Or(err, check("cuModuleUnload", c.module.Unload()))
	}
	err = cmp.Or(err, check("cuCtxDestroy", c.handle.Destroy()))
	c.module, c.kernels = cu.Module{}, nil
	return err
}
