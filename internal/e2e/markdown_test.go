package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
)

// pages returns the text of every page of the manual, by its path from this folder.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no docs: %v", err)
	}
	texts := map[string]string{}
	for _, path := range append(paths, filepath.FromSlash("../../README.md"), filepath.FromSlash("../../internal/testkit/standin/README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

// An example is a command, and the lines that its page shows it to print.
type example struct {
	command string
	shown   []string
}

var (
	startsCommand = regexp.MustCompile(`^(\w+=\S+ )*(esgpu|bin/esgpu|go|make|eval) `)
	// Words in capitals stand for the reader's own, so such a command is only a pattern.
	placeholder = regexp.MustCompile(` [A-Z]{3,}\b[^=]| [A-Z]+$|…|i/N`)
	inlineCode  = regexp.MustCompile("`([^`]+)`")
)

// examples returns a page's commands in order: those in blocks, and those in its sentences that
// have more than a name. A fenced block with no command and no language is the output of the last one.
func examples(page string) (all []example) {
	var fenced, plain bool
	add := func(line string) {
		line, _, _ = strings.Cut(line, "  # ")
		all = append(all, example{command: strings.TrimSpace(line)})
	}
	for line := range strings.Lines(strings.ReplaceAll(page, "\\\n", " ")) {
		code := strings.TrimPrefix(strings.TrimSpace(line), "$ ")
		switch {
		case strings.HasPrefix(line, "```"):
			fenced, plain = !fenced, code == "```"
		case (fenced || strings.HasPrefix(line, "    ")) && startsCommand.MatchString(code):
			add(code)
		case fenced && plain && len(all) > 0 && code != "":
			all[len(all)-1].shown = append(all[len(all)-1].shown, code)
		case !fenced:
			for _, span := range inlineCode.FindAllStringSubmatch(line, -1) {
				named := !strings.HasPrefix(span[1], "make ") && len(strings.Fields(span[1])) == 2
				if startsCommand.MatchString(span[1]) && !placeholder.MatchString(span[1]) && !named {
					add(span[1])
				}
			}
		}
	}
	return all
}

// anchors returns the names that GitHub gives a page's headings.
func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.Map(func(r rune) rune {
			if r == ' ' || r == '-' {
				return '-'
			} else if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, heading[1]))
	}
	return names
}

func TestLinksInTheDocs(t *testing.T) {
	all, link := pages(t), regexp.MustCompile(`(?:\]\(|src=")([\w./-]*)(?:#([^)]+))?[)"]`)
	for path, page := range all {
		for _, match := range link.FindAllStringSubmatch(page, -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil || match[2] != "" && !slices.Contains(anchors(all[target]), match[2]) {
				t.Errorf("%s: %s leads nowhere", path, match[0])
			}
		}
	}
}
