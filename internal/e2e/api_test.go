package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Whatever can be imported must keep working in every later release.
func TestOnlyTheAPICanBeImported(t *testing.T) {
	if err := watchSources(); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "../../...").Output()
	public := slices.DeleteFunc(strings.Fields(string(out)), func(path string) bool { return strings.Contains(path, "/internal/") })
	if want := []string{"github.com/esgpu/esgpu", "github.com/esgpu/esgpu/esgonum"}; err != nil || !slices.Equal(public, want) {
		t.Errorf("%v, %v; want %v", public, err, want)
	}
}
