//go:build !nogpu

package main

import "testing"

func (m machine) testFit(t *testing.T) {
	const line = "fit " + chargingFile + chargingFit + "--format json --backend "
	cpu, cuda := t.TempDir(), t.TempDir()
	m.run(t, line+"cuda --out "+cuda).expect(t, 0, printed(t, line+"cpu --out "+cpu), 0, "running on cuda")
	// The polish could hide a difference between the searches.
	if got, want := printed(t, "export "+cuda), printed(t, "export "+cpu); got != want {
		t.Errorf("the runs on the stand-in:\n%s\non the CPU:\n%s", got, want)
	}
}
