// Package state holds the files in which runs wait between two generations. What
// a run's record means is up to package engine. Each record has its own checksum,
// so that a CPU thread can take a few runs out of a GPU's large batch. It imports only disk.
package state

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/esgpu/esgpu/internal/results/disk"
)

// Run names a run by its configuration's key and its number.
type Run struct {
	Key    uint64 `json:"key"`
	Number int64  `json:"run"`
}

// Header says what a file holds. On disk it follows its own length, in 8 bytes.
type Header struct {
	Numerics   int    `json:"numerics"`
	Checkpoint int64  `json:"generation"`
	Runs       []Run  `json:"runs"`
	RecordSize int64  `json:"record-size"`
	Checksum   string `json:"checksum"`
}

// File is a file whose header has been read.
type File struct {
	Header
	Path string
	// body is the offset of the first record.
	body int64
}

const lengthSize = 8

// Write saves a record for each of h.Runs. All have one size.
func Write(path, scratch string, h Header, records [][]byte) (*File, error) {
	h.RecordSize, h.Checksum = int64(len(records[0])), disk.Blank
	header, err := json.Marshal(h)
	if err != nil {
		return nil, err
	}
	disk.Seal(header)
	data := make([]byte, 0, lengthSize+len(header)+len(records)*(len(records[0])+crc32.Size))
	data = append(binary.LittleEndian.AppendUint64(data, uint64(len(header))), header...)
	for _, record := range records {
		data = binary.LittleEndian.AppendUint32(append(data, record...), crc32.ChecksumIEEE(record))
	}
	return &File{h, path, int64(lengthSize + len(header))}, disk.Write(path, scratch, data)
}

// Open reads a file's header.
func Open(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	var length uint64
	if binary.Read(f, binary.LittleEndian, &length) != nil || length > uint64(info.Size()) {
		return nil, disk.ErrDamaged
	}
	header, file := make([]byte, length), &File{Path: path, body: lengthSize + int64(length)}
	if _, err := io.ReadFull(f, header); err != nil || !disk.Sealed(header) || json.Unmarshal(header, &file.Header) != nil {
		return nil, disk.ErrDamaged
	}
	if file.RecordSize < 0 || file.RecordSize > info.Size() || file.offset(len(file.Runs)) != info.Size() {
		return nil, disk.ErrDamaged
	}
	return file, nil
}

func (f *File) offset(record int) int64 { return f.body + int64(record)*(f.RecordSize+crc32.Size) }

// Record reads the record of Runs[i].
func (f *File) Record(i int) ([]byte, error) {
	file, err := os.Open(f.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, f.RecordSize+crc32.Size)
	if _, err := file.ReadAt(data, f.offset(i)); err != nil {
		return nil, fmt.Errorf("reading %s: %w", f.Path, err)
	}
	record := data[:f.RecordSize]
	if crc32.ChecksumIEEE(record) != binary.LittleEndian.Uint32(data[f.RecordSize:]) {
		return nil, fmt.Errorf("%s is %w", f.Path, disk.ErrDamaged)
	}
	return record, nil
}
