// Package npy starts files in NumPy's format, for arrays that are written as a
// stream. It imports only the standard library.
package npy

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// Header returns all that precedes the data in version 1.0 of the format, padded so
// that they are aligned. The element type and the shape are Python literals.
func Header(element, shape string) []byte {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	text := fmt.Sprintf("{'descr':%s,'fortran_order':False,'shape':%s}", element, shape)
	text += strings.Repeat(" ", alignment-1-(len(magic)+2+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
