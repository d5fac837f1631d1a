package study

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/lane"
)

var errLongAxis = fmt.Errorf("more than %d values", MaxConfigurations)

// Expand returns the values of an axis, written as items between commas. An item
// is a value, FROM:TO, FROM:TO:STEP or log:FROM:TO:COUNT. Ranges include their ends.
func Expand(text string) ([]string, error) {
	var values []string
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		parts, more := strings.Split(item, ":"), []string{item}
		var err error
		switch {
		case item == "":
			return nil, fmt.Errorf("%q has an empty value", text)
		case len(parts) == 1:
		case parts[0] == "log" && len(parts) == 4:
			more, err = logRange(parts[1], parts[2], parts[3])
		case parts[0] != "log" && len(parts) <= 3:
			more, err = linearRange(parts[0], parts[1], append(parts, "1")[2])
		default:
			return nil, fmt.Errorf("%q is not FROM:TO, FROM:TO:STEP or log:FROM:TO:COUNT", item)
		}
		if err != nil {
			return nil, fmt.Errorf("range %s: %w", item, err)
		}
		if values = append(values, more...); len(values) > MaxConfigurations {
			return nil, errLongAxis
		}
	}
	return values, nil
}

// Decimal reads a number exactly.
func Decimal(text string) (*big.Rat, error) {
	// Going through a float first keeps out fractions, and exponents that would fill the memory.
	if x, err := strconv.ParseFloat(text, 64); err == nil && finite(x) {
		if x == 0 {
			return new(big.Rat), nil
		}
		if exact, ok := new(big.Rat).SetString(text); ok {
			return exact, nil
		}
	}
	return nil, fmt.Errorf("%q is not a finite number", text)
}

// linearRange works in exact decimals, so that 0.1:0.3:0.1 ends on the 0.3 that a user would type.
func linearRange(fromText, toText, stepText string) ([]string, error) {
	var numbers [3]*big.Rat
	for i, text := range []string{fromText, toText, stepText} {
		var err error
		if numbers[i], err = Decimal(text); err != nil {
			return nil, err
		}
	}
	at, to, step := numbers[0], numbers[1], numbers[2]
	span := new(big.Rat).Sub(to, at)
	if step.Sign() == 0 || span.Sign()*step.Sign() < 0 {
		return nil, fmt.Errorf("a step of %s never gets from %s to %s", stepText, fromText, toText)
	}
	span.Quo(span, step)
	last := new(big.Int).Quo(span.Num(), span.Denom())
	if last.Cmp(big.NewInt(MaxConfigurations)) >= 0 {
		return nil, errLongAxis
	}
	values := make([]string, last.Int64()+1)
	for i := range values {
		digits, _ := at.FloatPrec()
		values[i] = at.FloatString(digits)
		at.Add(at, step)
	}
	return values, nil
}

// logRange rounds its inner values to 12 digits, so that log:0.01:1:3 passes through 0.1 itself.
func logRange(fromText, toText, countText string) ([]string, error) {
	var logs [2]float64
	for i, text := range []string{fromText, toText} {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) || x <= 0 || math.IsInf(x, 1) {
			return nil, fmt.Errorf("%q is not a positive number", text)
		}
		logs[i] = lane.Log(x)
	}
	count, err := strconv.Atoi(countText)
	if err != nil || count < 2 || count > MaxConfigurations {
		return nil, fmt.Errorf("the count must be a whole number from 2 to %d", MaxConfigurations)
	}
	values := make([]string, count)
	for i := range values {
		x := lane.Exp(logs[0] + float64((logs[1]-logs[0])*float64(i))/float64(count-1))
		values[i] = strconv.FormatFloat(x, 'g', 12, 64)
	}
	values[0], values[count-1] = fromText, toText
	return values, nil
}
