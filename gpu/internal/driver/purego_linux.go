//go:build !nogpu && !cuda && (amd64 || arm64)

package driver

import "github.com/ebitengine/purego"

// The name without a version comes with the toolkit, and may be a stub.
const libraryName = "libcuda.so.1"

func openLibrary() (uintptr, error) {
	return purego.Dlopen(libraryName, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return purego.Dlsym(library, name)
}
