//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import "unsafe"

func load() (Driver, error) {
	l, err := loadLibrary()
	if err != nil {
		return nil, err
	}
	if err := l.call(cuInit, 0); err != nil {
		return nil, startError(0, err)
	}
	if err := startError(l.count()); err != nil {
		return nil, err
	}
	return l, nil
}

func (l *library) Version() (int, error) {
	var version int32
	err := l.call(cuDriverGetVersion, uintptr(unsafe.Pointer(&version)))
	return int(version), err
}

func (l *library) count() (int, error) {
	var count int32
	err := l.call(cuDeviceGetCount, uintptr(unsafe.Pointer(&count)))
	return int(count), err
}

func (l *library) device(ordinal int) (uintptr, error) {
	var device int32
	err := l.call(cuDeviceGet, uintptr(unsafe.Pointer(&device)), uintptr(ordinal))
	return uintptr(device), err
}

func (l *library) Devices() ([]Info, error) { return listDevices(l.count, l.info) }

func (l *library) info(ordinal int) (Info, error) {
	device, err := l.device(ordinal)
	if err != nil {
		return Info{}, err
	}
	var name [256]byte
	if err := l.call(cuDeviceGetName, uintptr(unsafe.Pointer(&name)), uintptr(len(name)), device); err != nil {
		return Info{}, err
	}
	var memory int64
	if err := l.call(cuDeviceTotalMem, uintptr(unsafe.Pointer(&memory)), device); err != nil {
		return Info{}, err
	}
	info := Info{Name: beforeNUL(name[:]), Memory: memory}
	err = info.readAttributes(func(attribute int) (int, error) {
		var value int32
		err := l.call(cuDeviceGetAttribute, uintptr(unsafe.Pointer(&value)), uintptr(attribute), device)
		return int(value), err
	})
	return info, err
}

func (l *library) Open(ordinal int) (Context, error) {
	device, err := l.device(ordinal)
	if err != nil {
		return nil, err
	}
	c := &context{lib: l}
	// A new context is current until it is popped.
	create := func() error {
		return l.call(cuCtxCreate, uintptr(unsafe.Pointer(&c.handle)), contextBlockingSync, device)
	}
	return c, between(create, func() error { return nil }, c.pop)
}
