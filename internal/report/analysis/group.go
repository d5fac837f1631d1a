package analysis

import (
	"encoding/binary"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/report/selector"
	"github.com/esgpu/esgpu/internal/study"
)

// group sorts the configurations into problems and entries. It returns each one's entry, or nil if it is left out.
func (r *Report) group() ([]*Entry, error) {
	schema := r.Folder.Study
	only, err := selector.Parse(schema, "only", r.Only)
	if err != nil {
		return nil, err
	}
	ofProblem := collect.Filter(r.Settings, func(s *Setting) bool { return s.OfProblem })
	problems, entries := map[string]*Problem{}, map[string]*Entry{}
	reseeded := len(r.ValuesOf("seed")) > 1
	entryOf := make([]*Entry, schema.Configurations)
	for i := range entryOf {
		if !only(i) {
			continue
		}
		problemKey, entryKey := key(ofProblem, i), key(r.Settings, i)
		p, e := problems[problemKey], entries[entryKey]
		if p == nil {
			p = &Problem{Report: r, Example: schema.Configuration(i)}
			problems[problemKey], r.Problems = p, append(r.Problems, p)
		}
		if e == nil {
			e = &Entry{Problem: p, Index: i}
			if p.Entries = append(p.Entries, e); reseeded {
				entries[entryKey] = e
			}
		} else {
			e.reseeded = append(e.reseeded, i)
		}
		e.Planned += int(schema.Span(i).Count)
		entryOf[i] = e
	}
	if len(r.Problems) == 0 {
		return nil, study.Refuse("only", "no configuration matches %q", r.Only)
	}
	r.chooseNames()
	return entryOf, nil
}

// key is the same for configurations that agree in some settings.
func key(settings []*Setting, configuration int) string {
	b := make([]byte, 0, 32)
	for _, s := range settings {
		b = binary.AppendUvarint(b, uint64(s.level[configuration]))
	}
	return string(b)
}
