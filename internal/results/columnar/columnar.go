// Package columnar writes a Parquet file a whole column at a time. parquet-go's own writer takes one boxed value at a time,
// which costs more than the runs of a cheap study do. The schema, the encodings and the footer's types are still that library's.
// It imports no other part of esgpu.
package columnar

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const magic = "PAR1"

var errShape = errors.New("the values do not fit the columns of the schema")

// A Writer takes the columns of each row group in the schema's order. A group has at least one row, and each of its columns is one page, after any dictionary.
// Close returns the first error.
type Writer struct {
	file   []byte
	footer format.FileMetaData
	leaves []parquet.LeafColumn
	group  format.RowGroup
	// chunk describes the column that is being written.
	chunk format.ColumnMetaData
	err   error

	// These only keep their memory from one column to the next.
	page, values, levels, encoded, compressed []byte
	positions                                 []int32
}

// NewWriter expects a file of about so many bytes. metadata goes into its footer.
func NewWriter(schema *parquet.Schema, size int, metadata ...format.KeyValue) (*Writer, error) {
	// The footer of a file without rows has the schema in the form that every footer needs.
	var empty bytes.Buffer
	if err := parquet.NewWriter(&empty, schema, parquet.PageBufferSize(1)).Close(); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(bytes.NewReader(empty.Bytes()), int64(empty.Len()))
	if err != nil {
		return nil, err
	}
	w := &Writer{file: append(make([]byte, 0, size), magic...), footer: *file.Metadata()}
	w.footer.KeyValueMetadata = metadata
	for _, path := range schema.Columns() {
		leaf, _ := schema.Lookup(path...) // the schema has its own columns
		w.leaves = append(w.leaves, leaf)
	}
	return w, nil
}

// Close returns the file.
func (w *Writer) Close() ([]byte, error) {
	w.require(len(w.group.Columns) == 0)
	footer := w.marshal(&w.footer)
	w.file = append(binary.LittleEndian.AppendUint32(append(w.file, footer...), uint32(len(footer))), magic...)
	return w.file, w.err
}

func (w *Writer) require(fits bool) {
	if !fits {
		w.err = cmp.Or(w.err, errShape)
	}
}

// check passes on the result of an encoding, and keeps its error.
func (w *Writer) check(data []byte, err error) []byte {
	w.err = cmp.Or(w.err, err)
	return data
}

func (w *Writer) marshal(v any) []byte {
	return w.check(thrift.Marshal(&thrift.CompactProtocol{}, v))
}

// beginColumn returns the next one.
func (w *Writer) beginColumn() parquet.LeafColumn {
	leaf := w.leaves[len(w.group.Columns)]
	if len(w.group.Columns) == 0 {
		w.group.FileOffset = int64(len(w.file))
	}
	w.chunk = format.ColumnMetaData{Type: *leaf.Node.Type().PhysicalType(), PathInSchema: leaf.Path, Codec: format.Snappy}
	w.page = w.page[:0]
	return leaf
}

// endColumn writes w.page, which holds so many values and nulls, as its data. The last column ends the group.
func (w *Writer) endColumn(rows, values int, encoding format.Encoding) {
	w.chunk.DataPageOffset, w.chunk.NumValues = int64(len(w.file)), int64(values)
	w.uses(encoding)
	w.writePage(w.page, format.PageHeader{Type: format.DataPage, DataPageHeader: thrift.New(format.DataPageHeader{
		NumValues: int32(values), Encoding: encoding, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
		Statistics: format.Statistics{NullCount: w.chunk.Statistics.NullCount},
	})})
	g := &w.group
	w.require(len(g.Columns) == 0 || g.NumRows == int64(rows))
	g.Columns, g.NumRows = append(g.Columns, format.ColumnChunk{MetaData: w.chunk}), int64(rows)
	g.TotalByteSize += w.chunk.TotalUncompressedSize
	g.TotalCompressedSize += w.chunk.TotalCompressedSize
	if len(g.Columns) == len(w.leaves) {
		g.Ordinal = int16(len(w.footer.RowGroups))
		w.footer.NumRows += g.NumRows
		w.footer.RowGroups, w.group = append(w.footer.RowGroups, *g), format.RowGroup{}
	}
}

func (w *Writer) uses(encoding format.Encoding) {
	if !slices.Contains(w.chunk.Encoding, encoding) {
		w.chunk.Encoding = append(w.chunk.Encoding, encoding)
	}
}

func (w *Writer) writePage(content []byte, header format.PageHeader) {
	w.compressed = s2.EncodeSnappy(w.compressed[:cap(w.compressed)], content)
	header.UncompressedPageSize, header.CompressedPageSize = int32(len(content)), int32(len(w.compressed))
	header.CRC = int32(crc32.ChecksumIEEE(w.compressed))
	head := w.marshal(&header)
	w.file = append(append(w.file, head...), w.compressed...)
	w.chunk.TotalUncompressedSize += int64(len(head) + len(content))
	w.chunk.TotalCompressedSize += int64(len(head) + len(w.compressed))
}
