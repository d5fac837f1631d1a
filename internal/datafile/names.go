package datafile

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// spellings holds each header as it is, as an identifier, and as one without its unit.
type spellings [3][]string

func spell(headers []string) (s spellings) {
	for _, text := range headers {
		bare := text
		if unit := strings.IndexAny(text, "([{/,"); unit > 0 {
			bare = text[:unit]
		}
		s[0], s[1], s[2] = append(s[0], text), append(s[1], identifier(text)), append(s[2], identifier(bare))
	}
	return s
}

// find returns the columns that a name fits most closely. Letter case counts first, so t and T may both be there.
func (s spellings) find(name string, exactCase bool) (places []int) {
	wanted := letters(name)
	tests := []func(string) bool{func(text string) bool { return text == name }}
	if !exactCase && wanted != "" {
		tests = append(tests, func(text string) bool { return strings.EqualFold(text, name) }, func(text string) bool { return letters(text) == wanted })
	}
	for _, fits := range tests {
		for _, forms := range s {
			for i, text := range forms {
				if fits(text) {
					places = append(places, i)
				}
			}
			if places != nil {
				return places
			}
		}
	}
	return nil
}

// identifiers returns the headers as a model would name them.
func (s spellings) identifiers() (names []string) {
	const longest = 60
	for _, name := range s[2] {
		if len(name) <= longest {
			names = append(names, name)
		}
	}
	return names
}

// identifier joins a text's words with underscores, and drops its accents.
func identifier(text string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
	return strings.Join(strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
}

func letters(text string) string {
	return strings.ToLower(strings.ReplaceAll(identifier(text), "_", ""))
}
