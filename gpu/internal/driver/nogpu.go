//go:build nogpu

package driver

import "errors"

func load() (Driver, error) {
	return nil, absent{errors.New("this binary was built without CUDA support (-tags nogpu)")}
}
