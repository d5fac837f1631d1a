// Package suggest finds the name that a user probably meant. It imports
// nothing from this module.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the first of the known names closest to name, ignoring case,
// or "" if none is close.
func Nearest(name string, known []string) string {
	name = strings.ToLower(name)
	// About one slip in three letters, but never the whole name.
	nearest, limit := "", min(len(name)/3+2, len(name))
	for _, k := range known {
		lower := strings.ToLower(k)
		d := levenshtein.ComputeDistance(name, lower)
		if len(name) >= 3 && strings.HasPrefix(lower, name) {
			d = min(d, 2)
		}
		if d < limit {
			nearest, limit = k, d
		}
	}
	return nearest
}

// Hint returns `; did you mean "x"?` for the end of an error message, or "".
func Hint(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}
