package study

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"strconv"

	"github.com/esgpu/esgpu/internal/param"
)

// Keys returns the identity of each configuration: a hash of all that decides
// its results. It is a sum with a term for each setting, so their order does not
// matter, and a parameter that a later release adds counts only once it is used.
func (o *Schema) Keys() []uint64 {
	keys := make([]uint64, o.Configurations)
	for _, g := range o.Grids {
		own := keys[g.first:][:g.Size]
		var shared uint64
		for _, a := range g.Axes {
			terms := make([]uint64, len(a.Values))
			for i, v := range a.Values {
				terms[i] = a.term(v)
			}
			if len(terms) == 1 && (terms[0] == 0 || a.param == nil) {
				shared += terms[0]
				continue
			}
			for i := range own {
				if g.acts(a, i) {
					own[i] += terms[a.position(i)]
				}
			}
		}
		for i := range own {
			own[i] += shared
		}
	}
	return keys
}

func (a *Axis) neutral(v param.Value) bool {
	return a.Role == Note || a.Role == OfPlan || Absent(v) || len(a.Default) > 0 && same(v, a.Default[0])
}

func (a *Axis) term(v param.Value) uint64 {
	if a.neutral(v) {
		return 0
	}
	text := append(append(make([]byte, 0, 64), a.Name...), 0)
	hash := sha256.Sum256(append(binary.BigEndian.AppendUint64(text, math.Float64bits(v.Number)), v.Word...))
	return binary.BigEndian.Uint64(hash[:])
}

// FormatKey returns a key as it is stored and shown.
func FormatKey(key uint64) string { return hex.EncodeToString(binary.BigEndian.AppendUint64(nil, key)) }

// ParseKey undoes FormatKey.
func ParseKey(text string) (uint64, error) { return strconv.ParseUint(text, 16, 64) }
