//go:build cuda && !nogpu

package driver

// #cgo LDFLAGS: -lcuda
//
// // Declared here so that only gorgonia.org/cu has to find cuda.h.
// int cuGetErrorName(int error, const char **name);
// int cuGetErrorString(int error, const char **text);
// int cuFuncSetAttribute(void *function, int attribute, int value);
import "C"

import (
	"fmt"
	"reflect"
	"unsafe"

	"gorgonia.org/cu"
)

// This file has what gorgonia.org/cu lacks.

// allowShared lets a function's launches take more than the usual shared memory. A cu.Function holds only its handle.
func allowShared(f cu.Function, bytes int) error {
	handle := *(*unsafe.Pointer)(unsafe.Pointer(&f))
	if code := C.cuFuncSetAttribute(handle, functionDynamicShared, C.int(bytes)); code != 0 {
		return describe("cuFuncSetAttribute", int(code))
	}
	return nil
}

// check gives an error from gorgonia.org/cu the name of the call and the
// driver's own words, which that package leaves out.
func check(call string, err error) error {
	if err == nil {
		return nil
	}
	// The error is the CUresult, in a type that isn't exported.
	result := reflect.ValueOf(err)
	if !result.CanInt() {
		return fmt.Errorf("%s: %w", call, err)
	}
	return describe(call, int(result.Int()))
}

func describe(call string, code int) error {
	e := &callError{call: call, code: code}
	var name, text *C.char
	if C.cuGetErrorName(C.int(e.code), &name) == 0 && C.cuGetErrorString(C.int(e.code), &text) == 0 {
		e.name, e.text = C.GoString(name), C.GoString(text)
	}
	return e
}
