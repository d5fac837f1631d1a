package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/suggest"
)

// InputError reports settings that are refused.
type InputError struct {
	// Setting is the flag at fault, without its dashes. It is empty when no one flag is.
	Setting string
	Err     error
}

func (e *InputError) Error() string {
	if e.Setting == "" {
		return e.Err.Error()
	}
	return "--" + e.Setting + ": " + e.Err.Error()
}

func (e *InputError) Unwrap() error { return e.Err }

// Refuse returns an *InputError for a setting.
func Refuse(setting, format string, args ...any) error {
	return &InputError{setting, fmt.Errorf(format, args...)}
}

// OneOf refuses a word that is not among a setting's choices.
func OneOf(setting, word string, choices ...string) error {
	if slices.Contains(choices, word) {
		return nil
	}
	return Refuse(setting, "%q is not one of %s%s", word, strings.Join(choices, "|"), suggest.Hint(word, choices))
}
