//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import (
	"fmt"
	"strings"
	"unsafe"

	"github.com/ebitengine/purego"
)

// function is an entry point of the driver. Every argument of those below is
// an integer or a pointer, so it takes one word whatever its width.
type function int

const (
	cuInit function = iota
	cuDriverGetVersion
	cuGetErrorName
	cuGetErrorString
	cuDeviceGetCount
	cuDeviceGet
	cuDeviceGetName
	cuDeviceGetAttribute
	cuDeviceTotalMem
	cuCtxCreate
	cuCtxDestroy
	cuCtxPushCurrent
	cuCtxPopCurrent
	cuStreamCreate
	cuStreamSynchronize
	cuStreamDestroy
	cuFuncSetAttribute
	cuModuleLoadDataEx
	cuModuleGetFunction
	cuModuleUnload
	cuMemGetInfo
	cuMemAlloc
	cuMemFree
	cuMemsetD8Async
	cuMemcpyHtoDAsync
	cuMemcpyDtoHAsync
	cuLaunchKernel
	functionCount
)

// Where there is a _v2 symbol, the plain one is an older call, mostly with 32-bit sizes.
var symbols = [functionCount]string{
	cuInit:               "cuInit",
	cuDriverGetVersion:   "cuDriverGetVersion",
	cuGetErrorName:       "cuGetErrorName",
	cuGetErrorString:     "cuGetErrorString",
	cuDeviceGetCount:     "cuDeviceGetCount",
	cuDeviceGet:          "cuDeviceGet",
	cuDeviceGetName:      "cuDeviceGetName",
	cuDeviceGetAttribute: "cuDeviceGetAttribute",
	cuDeviceTotalMem:     "cuDeviceTotalMem_v2",
	cuCtxCreate:          "cuCtxCreate_v2",
	cuCtxDestroy:         "cuCtxDestroy_v2",
	cuCtxPushCurrent:     "cuCtxPushCurrent_v2",
	cuCtxPopCurrent:      "cuCtxPopCurrent_v2",
	cuStreamCreate:       "cuStreamCreate",
	cuStreamSynchronize:  "cuStreamSynchronize",
	cuStreamDestroy:      "cuStreamDestroy_v2",
	cuFuncSetAttribute:   "cuFuncSetAttribute",
	cuModuleLoadDataEx:   "cuModuleLoadDataEx",
	cuModuleGetFunction:  "cuModuleGetFunction",
	cuModuleUnload:       "cuModuleUnload",
	cuMemGetInfo:         "cuMemGetInfo_v2",
	cuMemAlloc:           "cuMemAlloc_v2",
	cuMemFree:            "cuMemFree_v2",
	cuMemsetD8Async:      "cuMemsetD8Async",
	cuMemcpyHtoDAsync:    "cuMemcpyHtoDAsync_v2",
	cuMemcpyDtoHAsync:    "cuMemcpyDtoHAsync_v2",
	cuLaunchKernel:       "cuLaunchKernel",
}

// library is the loaded driver: the address of each function.
type library [functionCount]uintptr

func loadLibrary() (*library, error) {
	handle, err := openLibrary()
	if err != nil {
		return nil, absent{fmt.Errorf("no NVIDIA driver: cannot load %s: %w", libraryName, err)}
	}
	l := new(library)
	for f, symbol := range symbols {
		if l[f], err = findSymbol(handle, symbol); err != nil {
			return nil, fmt.Errorf("the NVIDIA driver is too old or damaged: %s has no %s", libraryName, symbol)
		}
	}
	return l, nil
}

// call calls f. The directive moves whatever is passed as
// uintptr(unsafe.Pointer(p)) to the heap, where it stays put, and keeps it
// alive until call returns. That conversion must be in the argument list itself.
//
//go:uintptrescapes
func (l *library) call(f function, args ...uintptr) error {
	result, _, _ := purego.SyscallN(l[f], args...)
	// CUresult has 32 bits; the rest of the register is undefined.
	code := uint32(result)
	if code == 0 {
		return nil
	}
	return &callError{
		call: strings.TrimSuffix(symbols[f], "_v2"),
		code: int(code),
		name: l.describe(cuGetErrorName, code),
		text: l.describe(cuGetErrorString, code),
	}
}

// describe doesn't go through call, which would recur on a driver that fails everything.
func (l *library) describe(f function, code uint32) string {
	var text *byte
	result, _, _ := purego.SyscallN(l[f], uintptr(code), uintptr(unsafe.Pointer(&text)))
	if uint32(result) != 0 || text == nil {
		return ""
	}
	n := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(text), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(text, n))
}
