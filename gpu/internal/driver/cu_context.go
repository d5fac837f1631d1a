//go:build cuda && !nogpu

package driver

import (
	"cmp"
	"runtime"

	"gorgonia.org/cu"
)

type context struct{ handle cu.CUContext }

type kernel struct {
	module   cu.Module
	function cu.Function
}

func (c *context) Do(f func() error) error {
	return between(func() error { return check("cuCtxPushCurrent", cu.PushCurrentCtx(c.handle)) }, f, pop)
}

func pop() error {
	_, err := cu.PopCurrentCtx()
	return check("cuCtxPopCurrent", err)
}

func (c *context) Load(ptx, entry string, sharedBytes int) (Kernel, error) {
	log := make([]byte, logBytes)
	// The log's address is passed as an integer, which cgo can't see.
	var pinner runtime.Pinner
	pinner.Pin(&log[0])
	defer pinner.Unpin()
	module, err := cu.LoadDataEx(ptx, &cu.JITErrorLogBuffer{Buffer: log})
	if err != nil {
		return nil, withLog(check("cuModuleLoadDataEx", err), log)
	}
	k := kernel{module: module}
	k.function, err = module.Function(entry)
	if err = check("cuModuleGetFunction", err); err == nil && sharedBytes > usualShared {
		err = allowShared(k.function, sharedBytes)
	}
	if err != nil {
		return nil, cmp.Or(err, c.Unload(k))
	}
	return k, nil
}

func (c *context) Unload(k Kernel) error { return check("cuModuleUnload", k.(kernel).module.Unload()) }

func (c *context) Available() (int64, error) {
	free, _, err := cu.MemInfo()
	return free, check("cuMemGetInfo", err)
}

func (c *context) Alloc(bytes int64) (Pointer, error) {
	p, err := cu.MemAlloc(bytes)
	return Pointer(p), check("cuMemAlloc", err)
}

func (c *context) Free(p Pointer) error { return check("cuMemFree", cu.MemFree(cu.DevicePtr(p))) }

func (c *context) Close() error { return check("cuCtxDestroy", c.handle.Destroy()) }
