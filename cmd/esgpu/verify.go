package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/gpu"
	"github.com/esgpu/esgpu/internal/output"
	"github.com/esgpu/esgpu/internal/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:  "verify",
		Usage: "check that every backend present computes the same bits",
		Description: `Runs every algorithm and function on each SIMD level and each GPU, and names the
first operation that differs from the portable code.

Example:
   esgpu verify`,
		Action: verifyBackends,
	}
}

func verifyBackends(c *cli.Context) error {
	if err := newReader(c).err; err != nil {
		return err
	}
	type check struct {
		name string
		run  func() (cases int, err error)
	}
	var checks []check
	for _, t := range verify.CPUs() {
		checks = append(checks, check{t.Name, func() (int, error) { return verify.All(c.Context, t.Executor) }})
	}
	infos, err := presentGPUs(c)
	if err != nil {
		checks = append(checks, check{"cuda", func() (int, error) { return 0, err }})
	}
	for n, g := range infos {
		checks = append(checks, check{g.String(), func() (int, error) { return verifyGPU(c.Context, n) }})
	}
	failed := 0
	for _, check := range checks {
		cases, err := check.run()
		if c.Err() != nil {
			return c.Err()
		}
		verdict := "ok, " + output.Plural(int64(cases), "case")
		if err != nil {
			failed++
			verdict = "FAILED: " + err.Error()
		}
		if _, err := fmt.Fprintf(c.App.Writer, "%s: %s\n", check.name, verdict); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d backends failed", failed, len(checks))
	}
	return nil
}

func verifyGPU(ctx context.Context, ordinal int) (int, error) {
	d, err := gpu.Open(ordinal)
	if err != nil {
		return 0, err
	}
	cases, err := verify.GPU(ctx, d)
	return cases, cmp.Or(err, d.Close())
}
