//go:build !nogpu && !cuda && (amd64 || arm64)

package driver

import "golang.org/x/sys/windows"

const libraryName = "nvcuda.dll"

// openLibrary looks only in System32, so that a file in the working directory
// can't pose as the driver.
func openLibrary() (uintptr, error) {
	library, err := windows.LoadLibraryEx(libraryName, 0, windows.LOAD_LIBRARY_SEARCH_SYSTEM32)
	return uintptr(library), err
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(library), name)
}
