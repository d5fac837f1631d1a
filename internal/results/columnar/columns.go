package columnar

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// AppendWhole adds an int64 to the values of Numbers or Lists.
func AppendWhole(values []byte, n int64) []byte {
	return binary.LittleEndian.AppendUint64(values, uint64(n))
}

// AppendNumbers adds doubles to them.
func AppendNumbers(values []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		values = binary.LittleEndian.AppendUint64(values, math.Float64bits(x))
	}
	return values
}

// Numbers writes a required column of int64s or doubles. add appends the one of a row.
func (w *Writer) Numbers(rows int, add func(values []byte, row int) []byte) {
	leaf := w.beginColumn()
	for row := range rows {
		w.page = add(w.page, row)
	}
	w.require(leaf.MaxDefinitionLevel == 0 && len(w.page) == 8*rows)
	w.endColumn(rows, rows, format.Plain)
}

// Ascending writes a required column of int64s that mostly rise in equal steps.
func (w *Writer) Ascending(numbers []int64) {
	leaf := w.beginColumn()
	w.require(leaf.MaxDefinitionLevel == 0 && w.chunk.Type == format.Int64)
	w.page = w.check(parquet.DeltaBinaryPacked.EncodeInt64(w.page, numbers))
	w.chunk.Statistics.MinValue, w.chunk.Statistics.MaxValue = AppendWhole(nil, slices.Min(numbers)), AppendWhole(nil, slices.Max(numbers))
	w.endColumn(len(numbers), len(numbers), format.DeltaBinaryPacked)
}

// Lists writes a column of lists of int64s or doubles. add appends those of a row, which has at least one.
func (w *Writer) Lists(rows int, add func(values []byte, row int) []byte) {
	leaf := w.beginColumn()
	w.require(leaf.MaxRepetitionLevel == 1 && leaf.MaxDefinitionLevel == 1)
	w.values, w.positions = w.values[:0], w.positions[:0]
	for row := range rows {
		start := len(w.values)
		w.values, w.positions = add(w.values, row), append(w.positions, int32(start/8))
		if len(w.values) == start {
			w.require(false)
			return
		}
	}
	// The repetition level is 0 where a list starts. The definition level is always 1.
	count := len(w.values) / 8
	w.levels = appendCopies(w.levels[:0], 1, count)
	for _, start := range w.positions {
		w.levels[start] = 0
	}
	w.appendLevels()
	w.levels = appendCopies(w.levels[:0], 1, count)
	w.appendLevels()
	w.page = append(w.page, w.values...)
	w.endColumn(rows, count, format.Plain)
}

// Stretches writes a column of any type that is not a list, given as values and how many rows in turn have each. They may be null if it is optional.
// All but booleans go through a dictionary, whose bounds let a query skip the group.
func (w *Writer) Stretches(stretches iter.Seq2[parquet.Value, int]) {
	leaf := w.beginColumn()
	w.levels, w.positions = w.levels[:0], w.positions[:0]
	var entries []parquet.Value
	known, last := map[string]int32{}, int32(0)
	for v, count := range stretches {
		if v.IsNull() {
			w.levels = appendCopies(w.levels, 0, count)
			continue
		}
		if len(entries) == 0 || !sameBits(v, entries[last]) {
			var ok bool
			w.encoded = v.AppendBytes(w.encoded[:0])
			if last, ok = known[string(w.encoded)]; !ok {
				last = int32(len(entries))
				known[string(w.encoded)], entries = last, append(entries, v)
				w.require(v.Kind() == leaf.Node.Type().Kind())
			}
		}
		w.levels, w.positions = appendCopies(w.levels, 1, count), appendCopies(w.positions, last, count)
	}
	rows := len(w.levels)
	w.chunk.Statistics.NullCount = int64(rows - len(w.positions))
	w.require(leaf.MaxRepetitionLevel == 0 && (leaf.MaxDefinitionLevel == 1 || len(w.positions) == rows))
	if leaf.MaxDefinitionLevel == 1 {
		w.appendLevels()
	}
	if w.chunk.Type == format.Boolean || len(entries) == 0 {
		w.appendBits(entries)
		w.endColumn(rows, rows, format.Plain)
		return
	}
	w.writeDictionary(leaf.Node.Type(), entries)
	w.encoded = w.check(parquet.RLEDictionary.EncodeInt32(w.encoded, w.positions))
	w.page = append(w.page, w.encoded...)
	w.endColumn(rows, rows, format.RLEDictionary)
}

// sameBits tells 0 from -0.
func sameBits(a, b parquet.Value) bool {
	return a.Uint64() == b.Uint64() && parquet.Equal(a, b)
}

// appendBits adds the booleans that w.positions pick to the page, eight to a byte.
func (w *Writer) appendBits(entries []parquet.Value) {
	for i, position := range w.positions {
		if i%8 == 0 {
			w.page = append(w.page, 0)
		}
		if entries[position].Boolean() {
			w.page[len(w.page)-1] |= 1 << (i % 8)
		}
	}
}

func (w *Writer) writeDictionary(t parquet.Type, entries []parquet.Value) {
	w.values = w.values[:0]
	for _, v := range entries {
		if t.Kind() == parquet.ByteArray {
			w.values = binary.LittleEndian.AppendUint32(w.values, uint32(len(v.ByteArray())))
		}
		w.values = v.AppendBytes(w.values)
	}
	w.chunk.DictionaryPageOffset = int64(len(w.file))
	w.uses(format.Plain)
	w.writePage(w.values, format.PageHeader{Type: format.DictionaryPage,
		DictionaryPageHeader: thrift.New(format.DictionaryPageHeader{NumValues: int32(len(entries)), Encoding: format.Plain})})

	// NaN has no place in the order, and a long text would swell the footer.
	const longestBound = 256
	unfit := func(v parquet.Value) bool {
		return v.Kind() == parquet.Double && math.IsNaN(v.Double()) || v.Kind() == parquet.ByteArray && len(v.ByteArray()) > longestBound
	}
	if !slices.ContainsFunc(entries, unfit) {
		w.chunk.Statistics.MinValue, w.chunk.Statistics.MaxValue = slices.MinFunc(entries, t.Compare).Bytes(), slices.MaxFunc(entries, t.Compare).Bytes()
	}
}

// appendLevels adds w.levels, which are 0 or 1, to the page.
func (w *Writer) appendLevels() {
	w.uses(format.RLE)
	w.encoded = w.check((&rle.Encoding{BitWidth: 1}).EncodeLevels(w.encoded, w.levels))
	w.page = append(binary.LittleEndian.AppendUint32(w.page, uint32(len(w.encoded))), w.encoded...)
}

func appendCopies[T any](all []T, value T, count int) []T {
	start, end := len(all), len(all)+count
	for all = append(slices.Grow(all, count), value); len(all) < end; {
		all = append(all, all[start:min(len(all), start+end-len(all))]...)
	}
	return all[:end]
}
