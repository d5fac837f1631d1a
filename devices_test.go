package esgpu_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/esgpu/esgpu"
	"github.com/esgpu/esgpu/cpu"
)

func Example_devices() {
	device, err := cpu.Open(cpu.Options{Threads: 1, InstructionSet: cpu.List()[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()
	problem := esgpu.Problem{Function: "sphere", Dim: 2}
	chosen, _ := esgpu.Run(context.Background(), problem, esgpu.Options{Runs: 1, Generations: 20, Devices: []esgpu.Device{device}})
	usual, _ := esgpu.Run(context.Background(), problem, esgpu.Options{Runs: 1, Generations: 20})
	fmt.Println(device.Name(), chosen[0].Best == usual[0].Best)
	// Output: cpu (no SIMD, 1 thread) true
}

func TestDevicesThatCannotServeAreRefused(t *testing.T) {
	open := func() esgpu.Device {
		d, err := cpu.Open(cpu.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
	closed := open()
	if err := errors.Join(closed.Close(), closed.Close()); err != nil {
		t.Fatal(err)
	}
	for want, options := range map[string]esgpu.Options{
		"is closed":       {Devices: []esgpu.Device{closed}},
		"is nil":          {Devices: []esgpu.Device{nil}},
		"give one CPU":    {Devices: []esgpu.Device{open(), open()}},
		"takes the place": {Devices: []esgpu.Device{open()}, Threads: 2},
	} {
		_, err := esgpu.Run(t.Context(), esgpu.Problem{Function: "sphere"}, options)
		if _, refused := errors.AsType[*esgpu.InputError](err); !refused || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
