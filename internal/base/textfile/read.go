// Package textfile reads text as people save it, and writes files so that
// nothing is lost.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/shall/internal/base/diag"
)

// Read returns a file's bytes, refusing more than limit of them.
func Read(path string, limit int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, placed(path, err)
	}
	defer f.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(f, int64(limit)+1))
	if err != nil {
		return nil, placed(path, err)
	}
	if len(data) > limit {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d KiB", path, limit>>10)
	}
	return data, nil
}

// placed words an operating system error as "path: cause".
func placed(path string, err error) error {
	if pe, ok := errors.AsType[*fs.PathError](err); ok {
		err = pe.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Decode returns UTF-8, UTF-16 or UTF-32 text as UTF-8 with LF line ends and no
// byte-order mark. It refuses other encodings, which cannot be told apart.
func Decode(file string, data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return "", fmt.Errorf(`%s: this is not a text file, but a Word file or an archive; "shall import" makes a table of one`, file)
	}
	if enc := wide(data); enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("%s: %w", file, err)
		}
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	pos := diag.Pos{File: file, Line: 1, Column: 1}
	for i, r := range text {
		switch {
		case r == 0:
			return "", diag.Error{Pos: pos, Message: "this is not a text file: it holds a NUL byte"}
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd"):
			return "", diag.Error{Pos: pos, Message: fmt.Sprintf("byte 0x%02X is not UTF-8; save the file as UTF-8", text[i])}
		case r == '\n':
			pos.Line, pos.Column = pos.Line+1, 0
		}
		pos.Column++
	}
	return text, nil
}

// wide recognises UTF-16 and UTF-32 by the byte-order mark, or UTF-16 without
// one by the zero bytes of two leading ASCII characters.
func wide(b []byte) encoding.Encoding {
	ascii := func(i int) bool { return len(b) >= 4 && b[i] != 0 && b[i+2] != 0 && b[1-i] == 0 && b[3-i] == 0 }
	switch {
	case bytes.HasPrefix(b, []byte{0xFF, 0xFE, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(b, []byte{0, 0, 0xFE, 0xFF}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(b, []byte{0xFF, 0xFE}), ascii(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(b, []byte{0xFE, 0xFF}), ascii(1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
