package gpu

import (
	"os"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/verify"
	"github.com/esgpu/esgpu/kernels"
)

// mistakes are edits of the kernels' PTX, each of which the checks must catch.
var mistakes = map[string][2]string{
	"barrier":  {"@wait bar.sync 0;", ""},
	"constant": {"0dBFE62E42FEFA39EF", "0dBFE62E42FEFA39EE"},
}

// TestMistake is run by TestStandinCatchesMistakes, and should fail there.
func TestMistake(t *testing.T) {
	edit, ok := mistakes[os.Getenv("ESGPU_TEST_MISTAKE")]
	if !ok {
		t.Skip("a part of TestStandinCatchesMistakes")
	}
	d := device(t)
	d.library = ptx.Parse(strings.ReplaceAll(kernels.PTX(), edit[0], edit[1]))
	if err := verify.Quick(d); err != nil {
		t.Error(err)
	}
}
