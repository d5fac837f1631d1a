package testkit

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	end string
}

func (r *recorder) Skipf(format string, args ...any) {
	r.end += "skip: " + fmt.Sprintf(format, args...)
}
func (r *recorder) Fatalf(format string, args ...any) {
	r.end += "fail: " + fmt.Sprintf(format, args...)
}

func TestMissingToolSkipsOrFailsUnderCI(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for ci, want := range map[string]string{"": "skip: needs no-such-tool", "true": "fail: needs no-such-tool"} {
		t.Setenv("CI", ci)
		r := &recorder{TB: t}
		if path := Tool(r, self); path != self || r.end != "" {
			t.Errorf("CI=%s: got %q and %q for a program that exists", ci, path, r.end)
		}
		if Tool(r, "no-such-tool"); !strings.HasPrefix(r.end, want) {
			t.Errorf("CI=%s: got %q, want %q", ci, r.end, want)
		}
	}
}
