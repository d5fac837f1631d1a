package analysis

import "github.com/esgpu/esgpu/internal/collect"

func (r *Report) Total(of func(*Entry) int) (n int) {
	for _, p := range r.Problems {
		for _, e := range p.Entries {
			n += of(e)
		}
	}
	return n
}

func (r *Report) Stored() int { return r.Total(func(e *Entry) int { return len(e.Runs) }) }

func (r *Report) Incomplete() []*Entry {
	return collect.Filter(r.Entries(), func(e *Entry) bool { return len(e.Runs) < e.Planned })
}
