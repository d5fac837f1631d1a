package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/esgpu/esgpu"

// Whatever can be imported must keep working in every later release.
func TestOnlyTheAPICanBeImported(t *testing.T) {
	if err := watchSources(); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "../../...").Output()
	public := slices.DeleteFunc(strings.Fields(string(out)), func(path string) bool { return strings.Contains(path, "/internal/") })
	if want := []string{module, module + "/algos", module + "/cpu", module + "/esgonum", module + "/gpu", module + "/kernels"}; err != nil || !slices.Equal(public, want) {
		t.Errorf("%v, %v; want %v", public, err, want)
	}
}

// These are the rules of docs/architecture.md. They hold for what a package imports through others too.
func TestImportsPointDown(t *testing.T) {
	must(t, watchSources())
	for folder, forbidden := range map[string]string{
		"internal/study":           "cpu gpu algos internal/algorithm internal/plan internal/engine internal/results internal/external",
		"internal/results":         "cpu gpu algos internal/algorithm internal/plan internal/engine",
		"internal/plan":            "cpu gpu internal/engine internal/results",
		"internal/engine":          "internal/results internal/sweep",
		"internal/report/analysis": "cpu gpu internal/figure internal/table internal/page",
		"algos":                    "cpu gpu internal/study",
		"cpu":                      "gpu algos internal/algorithm internal/study",
		"gpu":                      "cpu algos internal/algorithm internal/study",
		"cmd/esgpu":                "internal/testkit",
	} {
		out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+"/"+folder).Output()
		must(t, err)
		for _, other := range strings.Fields(forbidden) {
			if slices.Contains(strings.Fields(string(out)), module+"/"+other) {
				t.Errorf("%s depends on %s", folder, other)
			}
		}
	}
}
