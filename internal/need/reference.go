package need

import (
	"os"
	"path/filepath"
	"testing"
)

// Reference returns the path of other people's data, under ESGPU_REFERENCE_DATA.
// The repository does not hold them, so without that variable it skips the test even in CI.
func Reference(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("ESGPU_REFERENCE_DATA")
	if root == "" {
		t.Skipf("needs ESGPU_REFERENCE_DATA, a folder that holds %s", name)
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
