//go:build cuda && !nogpu

package driver

import (
	"errors"

	"gorgonia.org/cu"
)

type linked struct{}

// load has no cuInit: gorgonia.org/cu calls it before main, and ends the process if it fails.
func load() (Driver, error) {
	var d linked
	if err := startError(d.count()); err != nil {
		return nil, err
	}
	return d, nil
}

func (linked) Version() (int, error) {
	version := cu.Version()
	if version < 0 {
		return 0, errors.New("cuDriverGetVersion failed")
	}
	return version, nil
}

func (linked) count() (int, error) {
	count, err := cu.NumDevices()
	return count, check("cuDeviceGetCount", err)
}

func (d linked) Devices() ([]Info, error) { return listDevices(d.count, d.info) }

func (linked) info(ordinal int) (Info, error) {
	device, err := cu.GetDevice(ordinal)
	if err != nil {
		return Info{}, check("cuDeviceGet", err)
	}
	var info Info
	if info.Name, err = device.Name(); err != nil {
		return Info{}, check("cuDeviceGetName", err)
	}
	if info.Memory, err = device.TotalMem(); err != nil {
		return Info{}, check("cuDeviceTotalMem", err)
	}
	err = info.readAttributes(func(attribute int) (int, error) {
		value, err := device.Attribute(cu.DeviceAttribute(attribute))
		return value, check("cuDeviceGetAttribute", err)
	})
	return info, err
}

func (linked) Open(ordinal int) (Context, error) {
	device, err := cu.GetDevice(ordinal)
	if err != nil {
		return nil, check("cuDeviceGet", err)
	}
	c := &context{}
	// A new context is current until it is popped.
	create := func() (err error) {
		c.handle, err = device.MakeContext(contextBlockingSync)
		return check("cuCtxCreate", err)
	}
	return c, between(create, func() error { return nil }, pop)
}
