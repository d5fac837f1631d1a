package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/cpu"
	"github.com/esgpu/esgpu/gpu"
	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/study"
)

func devicesCommand() *cli.Command {
	return &cli.Command{
		Name:        "devices",
		Usage:       "list the CPU and the GPUs, with the numbers that --device takes",
		Description: "Example:\n   esgpu devices",
		Action:      devices,
	}
}

func devices(c *cli.Context) error {
	if err := newReader(c).err; err != nil {
		return err
	}
	processor, err := cpu.Open(cpu.Options{})
	if err != nil {
		return &study.InputError{Err: err}
	}
	lines := []string{processor.Name()}
	infos, err := gpu.List()
	if err != nil {
		lines = append(lines, fmt.Sprintf("no usable GPU: %v", err))
	}
	for _, g := range infos {
		line := fmt.Sprintf("%s, compute capability %d.%d, %s, %d MiB",
			g, g.Major, g.Minor, output.Plural(int64(g.Multiprocessors), "multiprocessor"), g.Memory>>20)
		if g.Watchdog {
			line += ", display watchdog"
		}
		lines = append(lines, line)
	}
	return output.Columns(c.App.Writer, lines)
}

// presentGPUs fails for a driver that is there but broken. Having no GPU is only worth a note.
func presentGPUs(c *cli.Context) ([]gpu.Info, error) {
	infos, err := gpu.List()
	if errors.Is(err, gpu.ErrAbsent) {
		note(c.App.ErrWriter, "no GPU: %v", err)
		return nil, nil
	}
	return infos, err
}
