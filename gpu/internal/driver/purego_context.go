//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import (
	"cmp"
	"runtime"
	"unsafe"
)

// Values of CUjit_option.
const (
	jitErrorLog      = 5
	jitErrorLogBytes = 6
)

type context struct {
	lib    *library
	handle uintptr
}

type kernel struct{ module, function uintptr }

func (c *context) Do(f func() error) error {
	return between(func() error { return c.lib.call(cuCtxPushCurrent, c.handle) }, f, c.pop)
}

func (c *context) pop() error {
	var popped uintptr
	return c.lib.call(cuCtxPopCurrent, uintptr(unsafe.Pointer(&popped)))
}

func (c *context) Load(ptx, entry string, sharedBytes int) (Kernel, error) {
	image := append([]byte(ptx), 0)
	log := make([]byte, logBytes)
	// The log's address travels inside values, where call can't see it.
	var pinner runtime.Pinner
	pinner.Pin(&log[0])
	defer pinner.Unpin()
	options := [...]int32{jitErrorLog, jitErrorLogBytes}
	values := [...]uintptr{uintptr(unsafe.Pointer(&log[0])), logBytes}
	var k kernel
	err := c.lib.call(cuModuleLoadDataEx, uintptr(unsafe.Pointer(&k.module)), uintptr(unsafe.Pointer(&image[0])),
		uintptr(len(options)), uintptr(unsafe.Pointer(&options)), uintptr(unsafe.Pointer(&values)))
	if err != nil {
		return nil, withLog(err, log)
	}
	name := append([]byte(entry), 0)
	err = c.lib.call(cuModuleGetFunction, uintptr(unsafe.Pointer(&k.function)), k.module, uintptr(unsafe.Pointer(&name[0])))
	if err == nil && sharedBytes > usualShared {
		err = c.lib.call(cuFuncSetAttribute, k.function, functionDynamicShared, uintptr(sharedBytes))
	}
	if err != nil {
		return nil, cmp.Or(err, c.Unload(k))
	}
	return k, nil
}

func (c *context) Unload(k Kernel) error { return c.lib.call(cuModuleUnload, k.(kernel).module) }

func (c *context) Available() (int64, error) {
	var free, total int64
	err := c.lib.call(cuMemGetInfo, uintptr(unsafe.Pointer(&free)), uintptr(unsafe.Pointer(&total)))
	return free, err
}

func (c *context) Alloc(bytes int64) (Pointer, error) {
	var p Pointer
	err := c.lib.call(cuMemAlloc, uintptr(unsafe.Pointer(&p)), uintptr(bytes))
	return p, err
}

func (c *context) Free(p Pointer) error { return c.lib.call(cuMemFree, uintptr(p)) }

func (c *context) Close() error { return c.lib.call(cuCtxDestroy, c.handle) }
