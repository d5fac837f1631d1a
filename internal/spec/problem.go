package spec

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/esgpu/esgpu/internal/problem/named"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/textfile"
	"github.com/esgpu/esgpu/internal/tomlfile"
)

// carriedKey is a section that holds problem files by their paths, for a study that travels without them.
const carriedKey = "problem-files"

// problems finds the problems of a study, and reads each once.
type problems struct {
	// study is the path of the study file, if there is one.
	study   string
	carried []*tomlfile.Value
	read    map[any]*named.Problem
}

func (p *problems) takeCarried(root *tomlfile.Value) {
	if i := slices.IndexFunc(root.Items, func(v *tomlfile.Value) bool { return v.Key == carriedKey && v.Kind == tomlfile.Table }); i >= 0 {
		p.carried = root.Items[i].Items
		root.Items = slices.Delete(root.Items, i, i+1)
	}
}

// give puts the problem of an entry in a block's settings.
func (p *problems) give(s *study.Settings, e entry) (err error) {
	table, path := e.inline, ""
	if table == nil {
		path = e.list.Expand()[0]
		if i := slices.IndexFunc(p.carried, func(v *tomlfile.Value) bool { return v.Key == path }); i >= 0 {
			table = p.carried[i]
		} else if s.Origin != nil {
			s.Origin.ProblemFile = path
		}
	}
	var key any = table
	if table == nil {
		if e.line > 0 && !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(p.study), path)
		}
		key = path
	}
	switch s.Problem = p.read[key]; {
	case s.Problem != nil:
	case table != nil:
		s.Problem, err = named.FromTable(p.study, "", table)
	default:
		s.Problem, err = named.Load(path)
	}
	if fault, ok := errors.AsType[*textfile.Error](err); ok && fault.Line == 0 {
		return s.Origin.Locate(&study.InputError{Setting: study.ProblemField, Err: err})
	} else if err != nil {
		return &study.InputError{Err: err}
	}
	if p.read == nil {
		p.read = map[any]*named.Problem{}
	}
	if s.Origin != nil && s.Origin.Warning == nil {
		s.Origin.Warning = s.Problem.Warning
	}
	p.read[key] = s.Problem
	return nil
}

// Carry returns a study file's content with the problem files of its blocks added, so that it needs no other file.
func Carry(name string, data []byte, blocks []study.Settings) ([]byte, error) {
	section, seen := "", map[string]bool{"": true}
	for _, b := range blocks {
		if path := b.Origin.ProblemFile; path == "" && b.Problem != nil && b.Problem.ReadsFiles {
			return nil, study.Refuse(study.ProblemField, "%s reads a table, which would not travel with the study; put the problem in a file of its own", b.Problem.Name)
		} else if !seen[path] {
			seen[path] = true
			section += tomlfile.Quote(path) + " = " + b.Problem.Definition() + "\n"
		}
	}
	if section == "" {
		return data, nil
	}
	text, err := textfile.Decode(name, data, MaxFileBytes)
	if err != nil {
		return nil, &study.InputError{Err: err}
	}
	if data = fmt.Appendf(nil, "%s\n[%s]\n%s", text.Content, carriedKey, section); len(data) > MaxFileBytes {
		return nil, study.Refuse("", "%s and its problem files are together larger than the limit of %d bytes", name, MaxFileBytes)
	}
	return data, nil
}
