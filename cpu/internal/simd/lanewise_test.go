package simd

import (
	reflection "reflect"
	"testing"
)

func (s *source) argument(t *testing.T, of reflection.Type, n int) any {
	t.Helper()
	switch reflection.Zero(of).Interface().(type) {
	case []float64:
		return s.floats(n)
	case []float32:
		return row(s, n, s.single)
	case []uint32:
		return s.words(n)
	case float64:
		return s.float()
	case float32:
		return s.single()
	case uint32:
		return s.word()
	default:
		t.Fatalf("no test data of type %v", of)
		return nil
	}
}

func TestLanewise(t *testing.T) {
	for field := range reflection.TypeFor[Lanewise]().Fields() {
		t.Run(field.Name, func(t *testing.T) {
			for seed := range 200 * styles {
				agree(t, field.Name, seed, func(k *Kernels, s *source) {
					n := Group * (1 + s.IntN(9))
					var arguments []reflection.Value
					for of := range field.Type.Ins() {
						arguments = append(arguments, reflection.ValueOf(s.argument(t, of, n)))
					}
					// Rows may share their memory.
					if i := lastLike(arguments); s.IntN(3) == 0 {
						arguments[i] = arguments[0]
					}
					for _, result := range reflection.ValueOf(k.Lanewise).FieldByIndex(field.Index).Call(arguments) {
						s.report(result.Bool())
					}
				})
			}
		})
	}
}

func lastLike(arguments []reflection.Value) (last int) {
	for i, a := range arguments {
		if a.Type() == arguments[0].Type() {
			last = i
		}
	}
	return last
}
