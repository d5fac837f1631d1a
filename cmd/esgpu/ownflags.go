package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/algorithm/file"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
)

// An ownFlag is one that the command lacks, and that may be a parameter of an algorithm file. That is known only once the files have been read.
type ownFlag struct{ *cli.GenericFlag }

func isAlgorithmFile(arg string) bool {
	return slices.ContainsFunc(strings.Split(arg, ","), file.IsPath)
}

// allowOwnFlags gives the command an ownFlag for each unknown flag that has a value, if an algorithm file may come into it.
func allowOwnFlags(command *cli.Command, args []string) {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	known := flagNames(command)
	if !slices.Contains(known, "algorithm") || command.ArgsUsage == "" && !slices.ContainsFunc(args, isAlgorithmFile) {
		return
	}
	for i, arg := range args {
		name, _, joined := strings.Cut(strings.TrimPrefix(arg, "--"), "=")
		hasValue := joined || i+1 < len(args) && !strings.HasPrefix(args[i+1], "--")
		isValue := i > 0 && args[i-1] == "--sbatch"
		if strings.HasPrefix(arg, "--") && hasValue && !isValue && name != "" && name != "help" && name[0] != '-' && !slices.Contains(known, name) {
			f := textFlag("", name, "", "")
			f.Hidden = true
			command.Flags, known = append(command.Flags, ownFlag{f}), append(known, name)
		}
	}
}

func ownFlagNames(command *cli.Command) (names []string) {
	for _, f := range command.Flags {
		if own, ok := f.(ownFlag); ok {
			names = append(names, own.Name)
		}
	}
	return names
}

// explainOwnFlags rewords the refusal of an ownFlag that was no parameter after all.
func explainOwnFlags(c *cli.Context, err error) error {
	if unknown, ok := errors.AsType[*spec.UnknownFlagError](err); ok {
		return study.Refuse("", "unknown flag --%s; %s", unknown.Name, flagAdvice(c, unknown.Name, unknown.Known...))
	}
	// Such a flag has taken the command's argument for its value, unless flags alone have given the study.
	if own := ownFlagNames(c.Command); err != nil && own != nil && c.NArg() == 0 && c.Command.ArgsUsage != "" && !isAlgorithmFile((&reader{context: c}).text("algorithm")) {
		return study.Refuse("", "unknown flag --%s; %s", own[0], flagAdvice(c, own[0]))
	}
	return err
}
