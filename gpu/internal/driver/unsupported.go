//go:build !nogpu && !cuda && !((linux || windows) && (amd64 || arm64))

package driver

import (
	"errors"
	"fmt"
	"runtime"
)

func load() (Driver, error) {
	if runtime.GOOS == "darwin" {
		return nil, absent{errors.New("macOS has no CUDA")}
	}
	return nil, absent{fmt.Errorf("CUDA needs Linux or Windows on amd64 or arm64, and this is %s/%s", runtime.GOOS, runtime.GOARCH)}
}
