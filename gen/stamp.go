package gen

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"path/filepath"
	"slices"

	"example.com/shall/gen/diagram"
	"example.com/shall/gen/golang"
)

// signature is at the end of every file of a Set. It tells them from the figures
// that other commands draw.
const signature = "Kept up to date by shall gen."

// stamp follows the signature. Each part is a digest.
type stamp struct {
	name   string // of the file's name
	source string // of what it was made from
	whole  string // of its folder's name, its own, and all its other bytes
}

const digestSize = 12

func digest(parts ...[]byte) string {
	sum := sha256.Sum256(bytes.Join(parts, []byte{0}))
	return hex.EncodeToString(sum[:digestSize/2])
}

func newStamp(path, source string, body []byte) stamp {
	folder, name := []byte(filepath.Base(filepath.Dir(path))), []byte(filepath.Base(path))
	return stamp{digest(name), source, digest(folder, name, []byte(source), body)}
}

func (s stamp) String() string { return signature + " " + s.name + "-" + s.source + "-" + s.whole }

// format says how a kind of file carries a stamp.
type format struct {
	trailer   int // bytes that come after the stamp
	wrap      func(text string) []byte
	normalise func([]byte) []byte
}

func comment(before, after string) format {
	return format{0, func(text string) []byte { return []byte(before + text + after + "\n") }, plainText}
}

var formats = map[string]format{
	".go":  comment("\n// ", ""),
	".dot": comment("// ", ""),
	".mmd": comment("%% ", ""),
	".svg": comment("<!-- ", " -->"),
	".png": {len("\x00\x00\x00\x00IEND----"), textChunk, bytes.Clone},
}

// plainText undoes what a checkout or an editor on Windows does to a file.
func plainText(data []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(data, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}

func textChunk(text string) []byte {
	body := []byte("tEXtSoftware\x00" + text)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("tEXt"))), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}

// stamped returns what goes in the file at path.
func stamped(path, source string, body []byte) []byte {
	f := formats[filepath.Ext(path)]
	at := len(body) - f.trailer
	return slices.Concat(body[:at], f.wrap(newStamp(path, source, body).String()), body[at:])
}

// readStamp returns a file's stamp. The first release wrote none in this form.
func readStamp(content []byte) (stamp, bool) {
	const size = 3*digestSize + 2
	at := bytes.LastIndex(content, []byte(signature+" "))
	if at < 0 {
		return stamp{}, false
	}
	rest := content[at+len(signature)+1:]
	parts := bytes.Split(rest[:min(size, len(rest))], []byte("-"))
	if len(rest) < size || len(parts) != 3 {
		return stamp{}, false
	}
	return stamp{string(parts[0]), string(parts[1]), string(parts[2])}, true
}

// intact reports whether a file is just what some Set wrote, under the name that
// it gave. If so, it returns the digest of the file's source.
func intact(path string, content []byte) (source string, ok bool) {
	f, known := formats[filepath.Ext(path)]
	s, found := readStamp(content)
	if !known || !found {
		return "", false
	}
	content = f.normalise(content)
	end := len(content) - f.trailer
	start := end - len(f.wrap(s.String()))
	return s.source, start >= 0 && bytes.Equal(content, stamped(path, s.source, slices.Concat(content[:start], content[end:])))
}

// replaceable reports whether a file came from some Set, of any release, and is
// not known to be a copy. It may have been edited, against its own first line.
func replaceable(path string, content []byte) bool {
	if s, found := readStamp(content); found && s.name != digest([]byte(filepath.Base(path))) {
		return false
	}
	return marked(path, content)
}

func marked(path string, content []byte) bool {
	if filepath.Ext(path) == ".go" {
		return bytes.HasPrefix(plainText(content), []byte(golang.Mark))
	}
	return diagram.Ours(content) && bytes.Contains(content, []byte(signature))
}
