//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import (
	"cmp"
	"fmt"
	"runtime"
	"unsafe"
)

// Values of CUjit_option.
const (
	jitErrorLog      = 5
	jitErrorLogBytes = 6
)

type context struct {
	lib            *library
	handle, module uintptr

	// Launch reuses these, so that it allocates nothing. The driver has copied
	// the parameters by the time that cuLaunchKernel returns.
	values [maxArgs]uint64
	params [maxArgs]*uint64 // kernelParams: the address of each value
	launch [11]uintptr      // the arguments of cuLaunchKernel
	pinner runtime.Pinner
}

func newContext(l *library, handle uintptr) *context {
	c := &context{lib: l, handle: handle}
	for i := range c.params {
		c.params[i] = &c.values[i]
	}
	return c
}

func (c *context) Load(ptx string) error {
	image := append([]byte(ptx), 0)
	log := make([]byte, logBytes)
	// The log's address travels inside values, where call can't see it.
	var pinner runtime.Pinner
	pinner.Pin(&log[0])
	defer pinner.Unpin()
	options := [...]int32{jitErrorLog, jitErrorLogBytes}
	values := [...]uintptr{uintptr(unsafe.Pointer(&log[0])), logBytes}
	var module uintptr
	err := c.lib.call(cuModuleLoadDataEx, uintptr(unsafe.Pointer(&module)), uintptr(unsafe.Pointer(&image[0])),
		uintptr(len(options)), uintptr(unsafe.Pointer(&options)), uintptr(unsafe.Pointer(&values)))
	if err == nil {
		c.module = module
	}
	return withLog(err, log)
}

func (c *context) Kernel(name string) (Kernel, error) {
	text := append([]byte(name), 0)
	var k Kernel
	if err := c.lib.call(cuModuleGetFunction, uintptr(unsafe.Pointer(&k)), c.module, uintptr(unsafe.Pointer(&text[0]))); err != nil {
		return 0, fmt.Errorf("kernel %s: %w", name, err)
	}
	return k, nil
}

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

func (c *context) Zero(p Pointer, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return c.lib.call(cuMemsetD8, uintptr(p), 0, uintptr(bytes))
}

func (c *context) Upload(dst Pointer, src []byte) error {
	if len(src) == 0 {
		return nil
	}
	return c.lib.call(cuMemcpyHtoD, uintptr(dst), uintptr(unsafe.Pointer(&src[0])), uintptr(len(src)))
}

func (c *context) Download(dst []byte, src Pointer) error {
	if len(dst) == 0 {
		return c.lib.call(cuCtxSynchronize)
	}
	return c.lib.call(cuMemcpyDtoH, uintptr(unsafe.Pointer(&dst[0])), uintptr(src), uintptr(len(dst)))
}

func (c *context) Launch(k Kernel, blocks, threads int, args []uint64) error {
	if err := checkLaunch(blocks, threads, len(args)); err != nil {
		return err
	}
	copy(c.values[:], args)
	c.pinner.Pin(c)
	defer c.pinner.Unpin()
	c.launch = [...]uintptr{
		uintptr(k),
		uintptr(blocks), 1, 1,
		uintptr(threads), 1, 1,
		0, // dynamic shared memory
		0, // the default stream
		uintptr(unsafe.Pointer(&c.params)),
		0, // extra
	}
	return c.lib.call(cuLaunchKernel, c.launch[:]...)
}

func (c *context) Close() error {
	// Queued kernels still need the module. After a fault the first two calls
	// fail, and the context must be destroyed all the same.
	err := c.lib.call(cuCtxSynchronize)
	if c.module != 0 {
		err = cmp.Or(err, c.lib.call(cuModuleUnload, c.module))
	}
	err = cmp.Or(err, c.lib.call(cuCtxDestroy, c.handle))
	c.handle, c.module = 0, 0
	return err
}
