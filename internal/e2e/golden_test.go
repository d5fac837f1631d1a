package e2e

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

const goldenPath = "../../testdata/golden.json"

var update = flag.Bool("update", false, "record new cases, or a new numerics version, in "+goldenPath)

type golden struct {
	NumericsVersion int
	SHA256          map[string]string // by the flags of a case
}

// resultHash leaves out the columns that repeat settings, so that adding one is no change of numerics.
func resultHash(t *testing.T, output string) string {
	t.Helper()
	var results []string
	for _, name := range []string{"best", "final", "generations", "evaluations", "stop", "x"} {
		results = append(results, column(t, output, name)...)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(results, "\n"))))
}

func TestResultsChangeOnlyWithTheNumericsVersion(t *testing.T) {
	var recorded golden
	text, err := os.ReadFile(goldenPath)
	if err == nil {
		err = json.Unmarshal(text, &recorded)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}

	current := golden{backend.NumericsVersion, map[string]string{}}
	sameVersion := recorded.NumericsVersion == current.NumericsVersion
	for _, flags := range cases() {
		current.SHA256[flags] = resultHash(t, portableOutput(t, flags))
		if want, ok := recorded.SHA256[flags]; ok && sameVersion && current.SHA256[flags] != want {
			t.Errorf("changed: esgpu run %s", flags)
		}
	}

	const command = "go test ./internal/e2e -run NumericsVersion -update"
	switch {
	case t.Failed():
		t.Log("if that is intended, raise backend.NumericsVersion, then run: " + command)
	case *update:
		writeGolden(t, current)
	case !sameVersion || !maps.Equal(recorded.SHA256, current.SHA256):
		t.Errorf("%s is for other cases or another numerics version; run: %s", goldenPath, command)
	}
}

func writeGolden(t *testing.T, g golden) {
	t.Helper()
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "\t")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(g); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(goldenPath, []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
}
