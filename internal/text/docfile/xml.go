package docfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// visitor receives the parts of an XML file. path holds the local names of the
// open elements, the current one last. Prefixes are left out so that Word's
// strict and transitional namespaces read alike.
type visitor interface {
	start(path []string, a attributes)
	end(path []string)
	chars(path []string, text []byte)
}

// attributes are the bytes of a tag after its name. Few are ever asked for.
type attributes []byte

func (a attributes) get(name string) string {
	for {
		key, rest, found := bytes.Cut(a, []byte("="))
		if rest = bytes.TrimSpace(rest); !found || len(rest) == 0 {
			return ""
		}
		value, after, _ := bytes.Cut(rest[1:], rest[:1])
		if string(local(bytes.TrimSpace(key))) == name {
			return unescape(value)
		}
		a = after
	}
}

// on reads a property such as <w:strike/>, which is set unless it says not.
func (a attributes) on() bool {
	val := a.get("val")
	return val != "0" && val != "false" && val != "off"
}

func local(name []byte) []byte { return name[bytes.IndexByte(name, ':')+1:] }

func unescape(text []byte) string { return html.UnescapeString(string(text)) }

// up returns the name of the element n levels above the current one.
func up(path []string, n int) string {
	if n >= len(path) {
		return ""
	}
	return path[len(path)-1-n]
}

var (
	errCutShort = errors.New("its XML is cut short")
	encodingOf  = regexp.MustCompile(`^\?xml\s.*encoding\s*=\s*["']([^"']*)`)
)

// scanner splits XML at its tags. A specification has a million of them, on which
// encoding/xml spends most of a run in copying; a test holds the two together.
type scanner struct {
	in    *bufio.Reader
	long  []byte // a piece that the reader's buffer does not hold
	names map[string]string
	path  []string
}

func walkXML(r io.Reader, v visitor) error {
	// The format allows UTF-8, and UTF-16 with a byte-order mark.
	s := scanner{in: bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), 32<<10), names: map[string]string{}}
	for {
		text, err := s.until('<', func([]byte) bool { return true })
		if errors.Is(err, io.EOF) && len(s.path) == 0 {
			return nil
		}
		if err == nil {
			if len(text) > 0 {
				v.chars(s.path, text)
			}
			err = s.tag(v)
		}
		if errors.Is(err, io.EOF) {
			return errCutShort
		} else if err != nil {
			return err
		}
	}
}

// until reads up to the first delim at which the piece is whole.
func (s *scanner) until(delim byte, whole func([]byte) bool) ([]byte, error) {
	for s.long = s.long[:0]; ; {
		part, err := s.in.ReadSlice(delim)
		piece := part
		if len(s.long) > 0 {
			s.long = append(s.long, part...)
			piece = s.long
		}
		switch {
		case err == nil && whole(piece[:len(piece)-1]):
			return piece[:len(piece)-1], nil
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return nil, err
		case len(s.long) == 0:
			s.long = append(s.long, part...)
		}
	}
}

const cdata = "![CDATA["

func (s *scanner) tag(v visitor) error {
	seen, quote := 0, byte(0)
	tag, err := s.until('>', func(t []byte) bool {
		switch {
		case len(t) == 0 || t[0] == '/':
			return true
		case t[0] == '?':
			return t[len(t)-1] == '?'
		case bytes.HasPrefix(t, []byte("!--")):
			return len(t) > 4 && bytes.HasSuffix(t, []byte("--"))
		case bytes.HasPrefix(t, []byte(cdata)):
			return bytes.HasSuffix(t, []byte("]]"))
		}
		for _, c := range t[seen:] {
			if c == quote {
				quote = 0
			} else if quote == 0 && (c == '"' || c == '\'') {
				quote = c
			}
		}
		seen = len(t)
		return quote == 0
	})
	switch {
	case err != nil:
		return err
	case len(tag) == 0:
		return errors.New("its XML has a tag with no name")
	case tag[0] == '/':
		if name := local(bytes.TrimSpace(tag[1:])); len(s.path) == 0 || up(s.path, 0) != string(name) {
			return fmt.Errorf("its XML closes <%s> inside <%s>", clean(string(name)), clean(up(s.path, 0)))
		}
		s.pop(v)
	case tag[0] == '?':
		if m := encodingOf.FindSubmatch(tag); m != nil && !strings.HasPrefix(strings.ToLower(string(m[1])), "utf") {
			return errors.New("a .docx must be Unicode; open it in Word and save it again")
		}
	case bytes.HasPrefix(tag, []byte(cdata)):
		v.chars(s.path, bytes.ReplaceAll(tag[len(cdata):len(tag)-2], []byte("&"), []byte("&amp;")))
	case tag[0] != '!':
		return s.push(v, tag)
	}
	return nil
}

func (s *scanner) push(v visitor, tag []byte) error {
	tag, empty := bytes.CutSuffix(tag, []byte("/"))
	n := 0
	for n < len(tag) && tag[n] > ' ' {
		n++
	}
	name, known := s.names[string(tag[:n])]
	if !known {
		if name = string(local(tag[:n])); len(s.names) < 4096 {
			s.names[string(tag[:n])] = name
		}
	}
	if s.path = append(s.path, name); len(s.path) > MaxDepth {
		return fmt.Errorf("its XML nests deeper than the limit of %d elements", MaxDepth)
	}
	if v.start(s.path, tag[n:]); empty {
		s.pop(v)
	}
	return nil
}

func (s *scanner) pop(v visitor) {
	v.end(s.path)
	s.path = s.path[:len(s.path)-1]
}
