//go:build !nogpu && !cuda && (linux || windows) && (amd64 || arm64)

package driver

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// cudaHeader returns the preprocessed copy of NVIDIA's cuda.h in gorgonia.org/cu.
func cudaHeader(t *testing.T) string {
	t.Helper()
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "gorgonia.org/cu").Output()
	must(t, err)
	header, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(dir)), "cmd", "genlib", "cuda.h"))
	if err != nil {
		testkit.Skip(t, "needs go mod download gorgonia.org/cu: %v", err)
	}
	return string(header)
}

// enumerators reads the C enumerations whose values are numbers or left implicit.
func enumerators(header string) map[string]int64 {
	values := map[string]int64{}
	for _, enum := range regexp.MustCompile(`enum \w+\s*\{([^}]*)\}`).FindAllStringSubmatch(header, -1) {
		var next int64
		for item := range strings.SplitSeq(enum[1], ",") {
			name, number, explicit := strings.Cut(item, "=")
			if explicit {
				var err error
				if next, err = strconv.ParseInt(strings.TrimSpace(number), 0, 64); err != nil {
					break
				}
			}
			values[strings.TrimSpace(name)] = next
			next++
		}
	}
	return values
}

func TestConstantsMatchHeader(t *testing.T) {
	values := enumerators(cudaHeader(t))
	for name, ours := range map[string]int64{
		"CUDA_ERROR_OUT_OF_MEMORY":                                  errorOutOfMemory,
		"CUDA_ERROR_NO_DEVICE":                                      errorNoDevice,
		"CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT":                  attributeMultiprocessors,
		"CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT":                   attributeKernelTimeout,
		"CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR":              attributeMajor,
		"CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR":              attributeMinor,
		"CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR":  attributeSharedPerMultiprocessor,
		"CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO": attributeFloat64Ratio,
		"CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN":     attributeSharedPerBlock,
		"CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES":           functionDynamicShared,
		"CU_STREAM_NON_BLOCKING":                                    streamNonBlocking,
		"CU_CTX_SCHED_BLOCKING_SYNC":                                contextBlockingSync,
		"CU_JIT_ERROR_LOG_BUFFER":                                   jitErrorLog,
		"CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES":                        jitErrorLogBytes,
	} {
		if theirs, ok := values[name]; !ok || theirs != ours {
			t.Errorf("%s is %d here and %d in cuda.h (found: %t)", name, ours, theirs, ok)
		}
	}
}

func TestSymbolsAreDeclared(t *testing.T) {
	header := cudaHeader(t)
	for _, symbol := range symbols {
		if !strings.Contains(header, "CUresult "+strings.TrimSuffix(symbol, "_v2")+"(") {
			t.Errorf("cuda.h does not declare %q", symbol)
		}
	}
}

// FFmpeg also loads the driver at run time, so its list has the suffixes that
// the preprocessed cuda.h has lost.
func TestSuffixesMatchFFmpeg(t *testing.T) {
	loader, err := os.ReadFile("/usr/include/ffnvcodec/dynlink_loader.h")
	if err != nil {
		testkit.Skip(t, "needs the package libffmpeg-nvenc-dev: %v", err)
	}
	compared := 0
	for _, symbol := range symbols {
		theirs := regexp.MustCompile(`"(` + strings.TrimSuffix(symbol, "_v2") + `(?:_v\d)?)"`).FindSubmatch(loader)
		if theirs == nil {
			continue
		}
		compared++
		if string(theirs[1]) != symbol {
			t.Errorf("we load %s and FFmpeg loads %s", symbol, theirs[1])
		}
	}
	if compared < len(symbols)/2 {
		t.Errorf("found only %d of %d symbols in FFmpeg's loader", compared, len(symbols))
	}
}

func TestBothBuildsUseTheSameSuffixes(t *testing.T) {
	makefile, err := os.ReadFile("../../cu.mk")
	must(t, err)
	_, list, _ := strings.Cut(string(makefile), "CU_V2 =")
	list, _, _ = strings.Cut(list, ".PHONY")
	renamed := strings.Fields(list)
	for _, symbol := range symbols {
		if name, v2 := strings.CutSuffix(symbol, "_v2"); v2 != slices.Contains(renamed, name) {
			t.Errorf("CU_V2 in cu.mk disagrees with %s", symbol)
		}
	}
}
