package values

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Number reads a float.
func Number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	return x, nil
}

// Whole also takes forms such as 1e6.
func Whole(text string) (int64, error) {
	n, err := decimal(text)
	switch {
	case err != nil || !n.IsInt():
		return 0, fmt.Errorf("%q is not a whole number", text)
	case !n.Num().IsInt64():
		return 0, fmt.Errorf("%s is out of range", text)
	}
	return n.Num().Int64(), nil
}

// Seed reads a whole number of 64 bits.
func Seed(text string) (uint64, error) {
	n, err := decimal(text)
	if err != nil || !n.IsInt() || !n.Num().IsUint64() {
		return 0, fmt.Errorf("%q is not a whole number from 0 to 2^64-1", text)
	}
	return n.Num().Uint64(), nil
}

// maxDigits bounds the cost of exact arithmetic on a number's text.
const maxDigits = 100

// decimal reads a number exactly.
func decimal(text string) (*big.Rat, error) {
	if len(text) > maxDigits {
		return nil, fmt.Errorf("a number has more than %d digits", maxDigits)
	}
	// Going through a float first keeps out fractions, and exponents that would fill the memory.
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		if x == 0 {
			return new(big.Rat), nil
		}
		if exact, ok := new(big.Rat).SetString(text); ok {
			return exact, nil
		}
	}
	return nil, fmt.Errorf("%q is not a finite number", text)
}

// All parses each of some texts.
func All[T any](texts []string, parse func(string) (T, error)) ([]T, error) {
	all := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if all[i], err = parse(text); err != nil {
			return nil, err
		}
	}
	return all, nil
}
