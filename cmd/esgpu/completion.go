package main

import (
	"embed"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/study"
)

// The library's completion offers no values, and after "--" runs the command. These
// scripts call `esgpu __complete WORD…`, whose last word is the one being typed.
//
//go:embed completion.bash completion.zsh completion.fish completion.powershell
var completionScripts embed.FS

const completeWord = "__complete"

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags and names in a shell",
		ArgsUsage: strings.Join(shells, "|"),
		Description: `Add one of these to your shell's start-up file:
   eval "$(esgpu completion bash)"
   eval "$(esgpu completion zsh)"
   esgpu completion fish | source
   esgpu completion powershell | Out-String | Invoke-Expression`,
		Action: func(c *cli.Context) error {
			shell := strings.Join(c.Args().Slice(), " ")
			script, err := completionScripts.ReadFile("completion." + shell)
			if err != nil {
				return study.Refuse("", "give a shell: %s", strings.Join(shells, ", "))
			}
			_, err = c.App.Writer.Write(script)
			return err
		},
	}
}

// complete prints what the last word may become, a line each. With nothing, the shell offers files.
func complete(app *cli.App, words []string, out io.Writer) error {
	if len(words) == 0 {
		return nil
	}
	// Windows PowerShell drops an empty argument, so its script sends a space.
	before, typed := words[:len(words)-1], strings.TrimSpace(words[len(words)-1])
	// What a list or --flag= already has stays in front.
	kept := typed[:strings.LastIndexAny(typed, ",=")+1]
	if flag, _, ok := strings.Cut(typed, "="); ok {
		before = append(slices.Clone(before), flag)
	}
	typed = typed[len(kept):]
	var lines strings.Builder
	for _, word := range candidates(app, before, typed) {
		if strings.HasPrefix(word, typed) {
			lines.WriteString(kept + word + "\n")
		}
	}
	_, err := io.WriteString(out, lines.String())
	return err
}

func candidates(app *cli.App, before []string, typed string) (words []string) {
	if len(before) == 0 || len(before) == 1 && before[0] == "help" {
		return append(commandNames(app), "--help", "--version")
	}
	command := app.Command(before[0])
	if command == nil {
		return nil
	}
	if name, ok := strings.CutPrefix(before[len(before)-1], "--"); ok && takesValue(command, name) && !strings.HasPrefix(typed, "--") {
		return choicesOf(command, name)
	}
	if strings.HasPrefix(typed, "-") {
		for _, name := range flagNames(command) {
			words = append(words, "--"+name)
		}
		return append(words, "--help")
	}
	// A command whose argument is one of some words lists them between bars.
	if strings.Contains(command.ArgsUsage, "|") {
		return strings.Split(strings.Trim(command.ArgsUsage, "[]"), "|")
	}
	return nil
}

func choicesOf(command *cli.Command, name string) (words []string) {
	switch name {
	case "algorithm":
		for _, a := range algorithm.All() {
			words = append(words, a.Name)
		}
		return words
	case "function":
		for _, f := range problem.Functions() {
			words = append(words, f.Name)
		}
		return append(words, problem.Suites()...)
	}
	f, _ := command.Flags[slices.Index(flagNames(command), name)].(choiceFlag)
	return f.choices
}
