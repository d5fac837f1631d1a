// Package collect has the generic helpers of reports that the standard library lacks.
package collect

import "slices"

// Filter returns the items to keep, in a new slice.
func Filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(v T) bool { return !keep(v) })
}

// Partition groups items by a key, in the order in which the keys appear.
func Partition[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	position := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, ok := position[k]
		if !ok {
			i = len(groups)
			position[k], groups = i, append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

// Spread returns at most some evenly spaced items, with the first and the last.
func Spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	chosen := make([]T, most)
	for i := range chosen {
		chosen[i] = items[i*(len(items)-1)/(most-1)]
	}
	return chosen
}

// Choose returns a if first holds, and otherwise b.
func Choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
