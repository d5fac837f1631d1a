// Package textfile reads text as editors and spreadsheets save it. It imports
// nothing from this module.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Error is a fault in a file. Line counts from 1, and is 0 for the file as a whole.
type Error struct {
	File string
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{file, line, fmt.Errorf(format, args...)}
}

// Text is a decoded file.
type Text struct {
	Name string
	// Content is UTF-8, with no byte-order mark, and with \n for every line end.
	Content string
	// Guess is a warning for the user, if the file does not show which code page it is in.
	Guess error
}

// Read returns a file's bytes, but only enough of a file past limit for Decode to refuse it.
func Read(path string, limit int) ([]byte, error) {
	var data []byte
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		data, err = io.ReadAll(io.LimitReader(f, int64(limit)+1))
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &Error{File: path, Err: cause.Err}
	}
	return data, err
}

// Decode reads up to limit bytes of UTF-8, UTF-16, UTF-32 or Windows-1252. An error is an *Error.
func Decode(name string, data []byte, limit int) (Text, error) {
	if len(data) > limit {
		return Text{}, Errorf(name, 0, "the file is larger than the limit of %d bytes", limit)
	}
	for magic, kind := range otherFormats {
		if bytes.HasPrefix(data, []byte(magic)) {
			return Text{}, Errorf(name, 0, "this is %s; save it as plain text", kind)
		}
	}
	from := wideEncoding(data)
	guessed := from == nil && !utf8.Valid(data) && !hasUTF8(data)
	if guessed {
		from = charmap.Windows1252
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return Text{}, &Error{File: name, Err: err}
		}
	}
	// Joining files leaves marks inside, and DOS tools end a file with Ctrl-Z.
	t := Text{Name: name, Content: strings.TrimSuffix(tidy.Replace(string(data)), "\x1a")}
	line := 1
	for _, r := range t.Content {
		switch {
		case r == '\n':
			line++
		case r == utf8.RuneError:
			return Text{}, Errorf(name, line, "a character is damaged, or the file mixes encodings; retype it and save the file as UTF-8")
		case unicode.IsControl(r) && !unicode.IsSpace(r):
			return Text{}, Errorf(name, line, "control character %U: the file is not plain text", r)
		case guessed && r >= utf8.RuneSelf && t.Guess == nil:
			t.Guess = Errorf(name, line, "not UTF-8, so read as Windows-1252; if %q is wrong, save the file as UTF-8", r)
		}
	}
	return t, nil
}

var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

var otherFormats = map[string]string{
	"PK\x03\x04":       "a zip archive, such as a .docx or .xlsx file",
	"\xd0\xcf\x11\xe0": "a .doc or .xls file",
	"\x1f\x8b":         "compressed with gzip",
	"%PDF-":            "a PDF file",
	`{\rtf`:            "rich text (RTF)",
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 also by the
// zero halves of its ASCII characters. It returns nil for anything else.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	mostly := func(half int) bool { return zeros[half] > len(data)/8 && zeros[half] > 4*zeros[1-half] }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// hasUTF8 reports whether data holds a character of several bytes, which a code page's text seldom does by chance.
func hasUTF8(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError })
}
