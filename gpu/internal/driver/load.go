package driver

import "sync"

var loadOnce = sync.OnceValues(load)

// Load returns the machine's CUDA driver, which has at least one device, or an
// error that says what is missing. Every call gives the first call's answer.
func Load() (Driver, error) { return loadOnce() }
