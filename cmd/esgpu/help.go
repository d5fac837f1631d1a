package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/plan"
)

// The width of help, and the column where a flag's description starts.
const helpWidth, helpIndent = 100, 31

// prepareHelp lays out the help of a command only if the arguments may ask for it,
// because doing them all would take a third of the start-up.
func prepareHelp(app *cli.App, args []string) {
	if !slices.ContainsFunc(args, func(arg string) bool { return arg == "h" || strings.TrimLeft(arg, "-") == "help" }) {
		return
	}
	for _, command := range app.Commands {
		if len(command.Flags) > 0 {
			command.CustomHelpTemplate = groupedHelp(command.VisibleFlags())
		}
	}
}

// groupedHelp returns a help template that keeps groups and flags in the order they
// were declared in, and wraps descriptions. The library sorts both by name.
func groupedHelp(flags []cli.Flag) string {
	var groups []string
	texts, opening := map[string]string{}, map[string]string{}
	for _, f := range flags {
		group := "Options"
		if c, ok := f.(cli.CategorizableFlag); ok && c.GetCategory() != "" {
			group = c.GetCategory()
		}
		if !slices.Contains(groups, group) {
			groups, opening[group] = append(groups, group), f.Names()[0]
		}
		texts[group] += flagHelp(f)
	}
	// The algorithms' many parameters go last, lest they bury the rest.
	for _, p := range plan.AllParams() {
		if i := slices.Index(groups, p.Group); i >= 0 && opening[p.Group] == p.Name {
			groups = append(slices.Delete(groups, i, i+1), p.Group)
		}
	}
	var body strings.Builder
	for _, group := range groups {
		fmt.Fprintf(&body, "\n%s:\n%s", strings.ToUpper(group), texts[group])
	}
	head, _, _ := strings.Cut(cli.CommandHelpTemplate, "{{if .VisibleFlagCategories}}")
	return fmt.Sprintf("%s\n{{%q}}", head, body.String())
}

func flagHelp(f cli.Flag) string {
	name, usage, _ := strings.Cut(f.String(), "\t")
	name = "--" + strings.TrimLeft(name, "-") // the library gives --h one dash
	if _, value, ok := strings.Cut(name, " "); ok {
		usage = strings.TrimPrefix(usage, value+": ")
	}
	var text string
	line := fmt.Sprintf("   %-*s ", helpIndent-5, name)
	for word := range strings.FieldsSeq(usage) {
		if width := utf8.RuneCountInString(line); width > helpIndent && width+1+utf8.RuneCountInString(word) > helpWidth {
			text, line = text+line+"\n", strings.Repeat(" ", helpIndent-1)
		}
		line += " " + word
	}
	return text + line + "\n"
}
