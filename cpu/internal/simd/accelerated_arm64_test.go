//go:build !purego

package simd

import "testing"

func TestNEONIsChosen(t *testing.T) {
	if k, err := Select(""); err != nil || k.Name != "neon" {
		t.Errorf("got %v, %v", k, err)
	}
}
