package algorithm

import (
	"fmt"
	"slices"

	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/suggest"
)

var (
	registered []*Algorithm
	allParams  param.List
)

// Register adds algorithms to the list. Package algos calls it as it is initialised, so
// a package that looks algorithms up imports that one.
func Register(algorithms ...*Algorithm) {
	for _, a := range algorithms {
		a.first, registered = a.withFirstDefaults(), append(registered, a)
		for _, p := range a.Params {
			if allParams.Index(p.Name) < 0 {
				allParams = append(allParams, p)
			}
		}
	}
}

// All returns every algorithm, in the order they are listed. All callers share the slice.
func All() []*Algorithm { return slices.Clip(registered) }

// AllParams returns one declaration of every parameter that any algorithm has. All callers share the slice.
func AllParams() param.List { return slices.Clip(allParams) }

// Methods returns the first preset of each method.
func Methods() (firsts []*Algorithm) {
	for _, a := range All() {
		if !slices.ContainsFunc(firsts, func(b *Algorithm) bool { return b.Method == a.Method }) {
			firsts = append(firsts, a)
		}
	}
	return firsts
}

// Lookup returns the algorithm of that name.
func Lookup(name string) (*Algorithm, error) {
	var names []string
	for _, a := range All() {
		if a.Name == name {
			return a, nil
		}
		names = append(names, a.Name)
	}
	return nil, fmt.Errorf("unknown algorithm %q%s", name, suggest.Hint(name, names))
}
