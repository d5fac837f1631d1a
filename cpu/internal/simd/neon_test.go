package simd

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

func neonAssembly(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("lanewise_gen_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The generator leaves what it cannot translate to portable Go, without failing.
func TestHottestKernelsHaveNEON(t *testing.T) {
	text := neonAssembly(t)
	for _, name := range []string{"philox", "normal", "cauchy", "logNormal", "step", "adapt", "expPass", "cosPiPass"} {
		if !strings.Contains(text, "TEXT ·"+name+"NEON(SB)") {
			t.Errorf("%s is not translated: lanewise_gen_arm64.go says why", name)
		}
	}
}

func TestNEONWordsAreTheirComments(t *testing.T) {
	text, clang := neonAssembly(t), testkit.Tool(t, "clang-19")
	words := regexp.MustCompile(`WORD \$(\w+) // (.*)`).FindAllStringSubmatch(text, -1)
	var listing strings.Builder
	for _, w := range words {
		listing.WriteString(w[2] + "\n")
	}
	path := filepath.Join(t.TempDir(), "words.o")
	cmd := exec.CommandContext(t.Context(), clang, "--target=aarch64-linux-gnu", "-c", "-x", "assembler", "-o", path, "-")
	cmd.Stdin = strings.NewReader(listing.String())
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%.1000s", err, out)
	}
	object, err := elf.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer object.Close()
	code, err := object.Section(".text").Data()
	if count := strings.Count(text, "WORD"); err != nil || len(code) != 4*count {
		t.Fatalf("%d bytes for %d words: %v", len(code), count, err)
	}
	for i, w := range words {
		if want := fmt.Sprintf("0x%08x", binary.LittleEndian.Uint32(code[4*i:])); w[1] != want {
			t.Fatalf("%s is written as %s, and assembles to %s", w[2], w[1], want)
		}
	}
}

func TestKernelsOnARM64(t *testing.T) {
	testkit.Slow(t) // it compiles the standard library again
	if runtime.GOARCH == "arm64" {
		t.Skip("the other tests are running there")
	}
	// Go's test cache sees only the files that this process reads.
	neonAssembly(t)
	cmd := exec.CommandContext(t.Context(), "go", "test", "-exec", testkit.Tool(t, "qemu-aarch64"), "-vet=asmdecl", "-v",
		"-run", "^Test(Lanewise|Pass|Select|NEONIsChosen)$", ".")
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "PASS: TestNEONIsChosen") {
		t.Fatalf("%v\n%s", err, out)
	}
}
