package textfile

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func wide(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestEncodingsGiveTheSameText(t *testing.T) {
	const want = "a = “é”\nb = 2\n"
	for name, data := range map[string]string{
		"UTF-8":             want,
		"marked":            "\ufeff" + want,
		"CRLF":              strings.ReplaceAll(want, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(want, "\n", "\r"),
		"Ctrl-Z":            want + "\x1a",
		"UTF-16LE":          wide("\ufeff"+want, binary.LittleEndian),
		"UTF-16BE":          wide("\ufeff"+want, binary.BigEndian),
		"UTF-16LE unmarked": wide(want, binary.LittleEndian),
		"UTF-16BE unmarked": wide(want, binary.BigEndian),
		"UTF-32LE":          wide(strings.Join(strings.Split("\ufeff"+want, ""), "\x00")+"\x00", binary.LittleEndian),
		"Windows-1252":      "a = \x93\xe9\x94\r\nb = 2\r\n",
	} {
		got, err := Decode("f", []byte(data), 100)
		if err != nil || got.Content != want || (got.Guess != nil) != (name == "Windows-1252") {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"é\n\xe9":                "f:2: a character is damaged",
		"\xff\xfea\x00\n\x00b":   "f:2: a character is damaged",
		"a\n\nb\x01":             "f:3: control character U+0001",
		"PK\x03\x04":             "f: this is a zip archive",
		`{\rtf1\ansi`:            "rich text",
		strings.Repeat("a", 101): "limit of 100 bytes",
	} {
		if _, err := Decode("f", []byte(data), 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", data, err, want)
		}
	}
}

func TestReadStopsPastTheLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, make([]byte, 1000), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := Read(path, 10); len(data) != 11 || err != nil {
		t.Errorf("%d bytes, %v", len(data), err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00", "\x00a\x00b", "\x93a\x94"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := Decode("f", data, 1<<16)
		if err == nil && (!utf8.ValidString(got.Content) || strings.ContainsAny(got.Content, "\r\x00")) {
			t.Errorf("%q", got.Content)
		}
	})
}
