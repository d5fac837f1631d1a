//go:build cuda && !nogpu

package driver

// #cgo LDFLAGS: -lcuda
//
// // Declared here so that only gorgonia.org/cu has to find cuda.h.
// int cuGetErrorName(int error, const char **name);
// int cuGetErrorString(int error, const char **text);
import "C"

import (
	"fmt"
	"reflect"
)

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
	e := &callError{call: call, code: int(result.Int())}
	var name, text *C.char
	if C.cuGetErrorName(C.int(e.code), &name) == 0 && C.cuGetErrorString(C.int(e.code), &text) == 0 {
		e.name, e.text = C.GoString(name), C.GoString(text)
	}
	return e
}
