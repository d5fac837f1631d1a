package e2e

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/esgpu/esgpu/internal/testkit"
)

func checkSameAsPortable(t *testing.T, p platform) {
	t.Helper()
	for _, flags := range cases() {
		if got, want := p.run(t, flags), portableOutput(t, flags); got != want {
			t.Errorf("esgpu run %s\n%s", flags, firstDifference(got, want))
		}
	}
}

func firstDifference(got, want string) string {
	a, b := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return fmt.Sprintf("line %d is\n%.300s\nwant\n%.300s", i+1, a[i], b[i])
		}
	}
	return fmt.Sprintf("%d lines, want %d", len(a), len(b))
}

func TestSameWithAVX2(t *testing.T) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		t.Skip("this processor lacks AVX2 or FMA")
	}
	checkSameAsPortable(t, platform{build: native, simd: "avx2", threads: 1})
}

func TestSameWithAVX512(t *testing.T) {
	if !cpu.X86.HasAVX512 {
		t.Skip("this processor lacks AVX-512")
	}
	checkSameAsPortable(t, platform{build: native, simd: "avx512", threads: 1})
}

func TestSameWithMoreThreads(t *testing.T) {
	for _, threads := range []int{2, 5} {
		t.Run(fmt.Sprint(threads), func(t *testing.T) { checkSameAsPortable(t, platform{build: native, threads: threads}) })
	}
}

// At this level, as on arm64, the compiler fuses any a*b + c that isn't guarded.
func TestSameWithGOAMD64v3(t *testing.T) {
	testkit.Slow(t) // it compiles everything again
	if runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI2 {
		t.Skip("this processor can't run GOAMD64=v3")
	}
	checkSameAsPortable(t, platform{build: amd64v3, simd: "off", threads: 1})
}

func TestSameOnARM64(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	qemu := testkit.Tool(t, "qemu-aarch64")
	checkSameAsPortable(t, platform{build: arm64, emulator: qemu, threads: 2})
}

func TestRunAloneEqualsItsRowOfTheBatch(t *testing.T) {
	for _, flags := range []string{
		"--algorithm fes --function rastrigin --generations 10",
		"--algorithm ces --function quartic-noise --dim 3 --parents 2 --offspring 7 --generations 30",
		"--algorithm fes --function sphere --dim 1 --parents 1 --offspring 2 --target 10 --generations 200",
		"--algorithm esss --function two-peaks --start 2.3,0 --generations 50",
		"--algorithm esss --function two-peaks --start 2.3,0 --sigma 0.4 --population 7 --target 0.9 --generations 200",
		"--algorithm esss --formula sqrt(x1)+randn() --lower -1 --upper 1 --population 33 --generations 20",
	} {
		p := platform{build: native}
		batch := slices.Collect(strings.Lines(p.run(t, flags+" --runs 100")))
		if len(batch) != 101 {
			t.Fatalf("esgpu run %s: %d lines for 100 runs", flags, len(batch))
		}
		if got, want := p.run(t, flags+" --first-run 37 --runs 1"), batch[0]+batch[1+37]; got != want {
			t.Errorf("esgpu run %s\n%s", flags, firstDifference(got, want))
		}
	}
}
