package docfile

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"example.com/shall/internal/base/textfile"
)

// ReadFile reads the documents in a file: one, unless it is a zip of several.
func ReadFile(path string, opts Options) ([]Document, error) {
	data, err := textfile.Read(path, MaxSize)
	if err != nil {
		return nil, err
	}
	return Read(path, data, opts)
}

// Read is ReadFile for bytes. It goes by their content, not by the name's ending.
func Read(name string, data []byte, opts Options) ([]Document, error) {
	r := reader{Options: opts, left: MaxUnpacked}
	return r.read(name, data, 0)
}

func (r *reader) read(name string, data []byte, depth int) ([]Document, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("PK\x05\x06")):
		return r.archive(name, data, depth)
	case strings.HasPrefix(filepath.Base(name), "~$") || isLock(data):
		return nil, fmt.Errorf("%s: this is the lock file that Word keeps beside an open document; name the document itself, whose name does not start with ~$", name)
	case len(data) > MaxSize:
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, MaxSize>>20)
	}
	if what := otherFormat(data); what != "" {
		return nil, fmt.Errorf("%s: this is %s", name, what)
	}
	if line := otherCodePage(data); line > 0 {
		return nil, fmt.Errorf("%s:%d:1: this line is neither UTF-8 nor Windows-1252; save the file as UTF-8", name, line)
	}
	text, err := decode(name, data)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: this is not a text file, a .docx or a .zip; save the text as one of those", name)
	case strings.TrimSpace(text) == "":
		return nil, fmt.Errorf("%s: the file is empty", name)
	case markup.MatchString(text[:min(len(text), 1024)]):
		return nil, fmt.Errorf("%s: this is HTML or XML; open it in a browser or in Word, and save it as plain text or .docx", name)
	}
	lines := linesOf(text)
	return []Document{{Name: name, Cover: coverOf(lines), Paragraphs: assemble(dropFurniture(lines))}}, nil
}

var markup = regexp.MustCompile(`(?i)^\s*(?:<!doctype html|<html|<\?xml|<!--|<head|<body)`)

// isLock recognises Word's owner file: 162 bytes that start with the length of
// the user's name, which comes again in UTF-16.
func isLock(data []byte) bool {
	return len(data) == 162 && data[0] > 0 && data[0] < 54 && data[1] != 0 && bytes.IndexByte(data[54:], 0) >= 0
}

// otherFormat says what a file that we do not read is, and what to do with it.
func otherFormat(data []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case starts("\xD0\xCF\x11\xE0") && bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")):
		return "a Word file protected by a password; open it in Word and save it without one"
	case starts("\xD0\xCF\x11\xE0"):
		return "an old binary Word file (.doc); open it in Word or LibreOffice and save it as .docx, which keeps its tracked changes"
	case bytes.HasPrefix(bytes.TrimSpace(data[:min(len(data), 64)]), []byte("%PDF")):
		return "a PDF; import the .docx if there is one, or else the text that `pdftotext -layout` makes of it (a PDF has no tracked changes to accept)"
	case starts(`{\rtf`):
		return "an RTF file; open it in Word or LibreOffice and save it as .docx"
	case starts("\x1f\x8b"), starts("7z\xBC\xAF"), starts("Rar!\x1a"):
		return "an archive, but not a .zip; unpack it and name the document"
	}
	return ""
}

// otherCodePage returns the first line that Windows-1252 would garble, or 0. It
// goes by runs of bytes outside ASCII: in Western text a long one is spaces and
// punctuation, while Cyrillic and East Asian words read as letters and symbols.
func otherCodePage(data []byte) int {
	if utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 { // the second is UTF-16, or no text
		return 0
	}
	start, letters := 0, 0
	for i, b := range append(slices.Clip(data), '\n') {
		if b >= utf8.RuneSelf {
			if r := charmap.Windows1252.DecodeByte(b); !unicode.IsSpace(r) && !unicode.IsPunct(r) {
				letters++
			}
			continue
		}
		if run := data[start:i]; len(run) >= 4 && letters >= 2 && !utf8.Valid(run) {
			return bytes.Count(data[:i], []byte("\n")) + 1
		}
		start, letters = i+1, 0
	}
	return 0
}

// decode reads Unicode text, or else Windows-1252, in which Word saves text in
// the West. Bytes are judged one by one, since pasting makes files that mix the two.
func decode(name string, data []byte) (string, error) {
	if bytes.Count(data, []byte{0})*1000 < len(data) && utf8.Valid(data) { // an export can leave a stray one
		data = bytes.ReplaceAll(data, []byte{0}, nil)
	}
	wide := bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || bytes.IndexByte(data, 0) >= 0
	if !wide && !utf8.Valid(data) {
		mended := make([]byte, 0, len(data)+len(data)/8)
		for len(data) > 0 {
			r, size := utf8.DecodeRune(data)
			if r == utf8.RuneError && size == 1 {
				r = charmap.Windows1252.DecodeByte(data[0])
			}
			mended, data = utf8.AppendRune(mended, r), data[size:]
		}
		data = mended
	}
	return textfile.Decode(name, data)
}
