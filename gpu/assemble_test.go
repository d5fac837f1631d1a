package gpu

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/gpu/internal/schedule"
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/testkit"
	"github.com/esgpu/esgpu/internal/verify"
)

func moduleOf(t testing.TB, p *backend.Program) string {
	t.Helper()
	l, err := schedule.NewLayout(p, ptx.Embedded())
	if err != nil {
		t.Fatal(err)
	}
	return l.Module()
}

// variedModules has one for each algorithm, then some for functions and options, and then some for random formulas.
func variedModules(t *testing.T) (modules []string) {
	programs, err := verify.Programs()
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range programs {
		if i < len(algorithm.All()) || i%9 == 0 {
			modules = append(modules, moduleOf(t, p))
		}
	}
	for seed := range uint64(20) {
		modules = append(modules, moduleOf(t, randomFormula(t, seed).Program))
	}
	return append(modules, moduleOf(t, longFormula(t, 20).Program))
}

// ptxas returns NVIDIA's assembler from one of the packages that `make tools` installs.
func ptxas(t testing.TB, folder string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(testkit.Root(t), "build/tools/lib/*/site-packages/nvidia", folder, "bin/ptxas"))
	if len(found) == 0 {
		testkit.Skip(t, "needs ptxas: run make tools")
	}
	return found[0]
}

// assemble returns a module's machine code, and what the assembler says of it.
func assemble(t testing.TB, assembler, module string, flags ...string) (code []byte, log string) {
	t.Helper()
	in, out := filepath.Join(t.TempDir(), "module.ptx"), filepath.Join(t.TempDir(), "module.cubin")
	if err := os.WriteFile(in, []byte(module), 0o600); err != nil {
		t.Fatal(err)
	}
	said, err := exec.CommandContext(t.Context(), assembler, append(flags, "-v", "--warning-as-error", in, "-o", out)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	cubin, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	// CUDA 12 puts a version of its own in the header, which package elf refuses.
	const versionAt = 20
	binary.LittleEndian.PutUint32(cubin[versionAt:], uint32(elf.EV_CURRENT))
	file, err := elf.NewFile(bytes.NewReader(cubin))
	if err != nil {
		t.Fatal(err)
	}
	for _, section := range file.Sections {
		if strings.HasPrefix(section.Name, ".text.") {
			data, err := section.Data()
			if err != nil {
				t.Fatal(err)
			}
			code = append(code, data...)
		}
	}
	return code, string(said)
}

func TestModulesAssemble(t *testing.T) {
	testkit.Slow(t)
	// CUDA 13 has dropped the oldest GPUs.
	assemblers := map[string]string{"sm_60": ptxas(t, "cuda_nvcc"), "sm_80": ptxas(t, "cu13"), "sm_120": ptxas(t, "cu13")}
	slowMemory := regexp.MustCompile(`[1-9]\d* bytes (stack frame|spill).*`)
	for i, module := range variedModules(t) {
		for architecture, assembler := range assemblers {
			if architecture != "sm_80" && i%5 != 0 {
				continue
			}
			t.Run(fmt.Sprint(i, " for ", architecture), func(t *testing.T) {
				t.Parallel()
				code, log := assemble(t, assembler, module, "-arch="+architecture)
				if slowMemory.MatchString(log) || !strings.Contains(log, "0 bytes spill stores") {
					t.Errorf("it uses local memory: %s", slowMemory.FindString(log))
				}
				if unfused, _ := assemble(t, assembler, module, "-arch="+architecture, "--fmad=false"); len(code) == 0 || !bytes.Equal(code, unfused) {
					t.Error("the machine code differs from that with --fmad=false")
				}
			})
		}
	}
}

// BenchmarkLongestFormula times the assembler on about the longest that a GPU is given.
func BenchmarkLongestFormula(b *testing.B) {
	module := moduleOf(b, longFormula(b, 125).Program)
	for b.Loop() {
		assemble(b, ptxas(b, "cu13"), module, "-arch=sm_80")
	}
}
