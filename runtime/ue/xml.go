package ue

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
)

const (
	ueNamespace    = "urn:3gpp:mcptt:mcpttUEinitConfig:1.0" // TS 24.484
	groupNamespace = "urn:3gpp:ns:mcpttGroupInfo:1.0"       // TS 24.481
	deepestElement = 64
)

// groupKeys gives the settings file's key for each element of a group document.
var groupKeys = map[string]string{
	"off-network-IP-multicast-address":  "address",
	"off-network-ProSe-signalling-PPPP": "signalling priority",
	"off-network-ProSe-media-PPPP":      "media priority",
}

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)`)
	// A timer is a number of seconds, or an xs:duration of less than a day.
	xmlSeconds  = regexp.MustCompile(`^\+?\d+(\.\d+)?$`)
	xmlDuration = regexp.MustCompile(`^PT(\d+H)?(\d+M)?(\d+(\.\d+)?S)?$`)
)

// isXML looks past byte-order marks and the zeros of wide encodings.
func isXML(data []byte) bool {
	first := slices.IndexFunc(data, func(b byte) bool { return b > ' ' && b < utf8.RuneSelf })
	return first >= 0 && data[first] == '<'
}

// element is an XML element with its text, placed as a settings file's values are.
type element struct {
	yamltree.Node
	name   xml.Name
	uri    string // the attribute
	parent *element
}

func (s *settings) readXML(path string, data []byte) error {
	elements, err := parseXML(path, data)
	if err != nil {
		return err
	}
	seen, tables, others := map[[2]string]*element{}, s.tables(), 0
	for _, e := range elements {
		name, namespace, id := e.name.Local, ueNamespace, ""
		key, ofGroup := groupKeys[name]
		if ofGroup {
			namespace, id = groupNamespace, e.group()
		} else if !slices.Contains(broadcastTimers, name) || !e.within("Timers", "off-network") {
			if s.offer(e, tables) {
				others++
			}
			continue
		}
		if first := seen[[2]string{id, name}]; first != nil && first.Text != e.Text {
			s.Fail(&e.Node, "%s is given again with another value; line %d has %q", name, first.Pos.Line, first.Text)
		}
		switch seen[[2]string{id, name}] = e; {
		case e.name.Space != namespace && e.name.Space != "":
			s.Fail(&e.Node, "%s is in the namespace %q, and should be in %q", name, e.name.Space, namespace)
		case ofGroup:
			s.setGroup(id, &yamltree.Node{Kind: yamltree.Map, Entries: []yamltree.Entry{{Key: &yamltree.Node{Text: key}, Value: &e.Node}}})
		default:
			s.readTimer(e)
		}
	}
	if len(seen)+others == 0 {
		return fmt.Errorf("%s: holds neither a broadcast timer or other setting under off-network (TS 24.484) nor a group's off-network-IP-multicast-address (TS 24.481)", path)
	}
	return nil
}

// broadcastTimers go to Config.Timers, and a bad value of one is an error.
var broadcastTimers = []string{"TFB1", "TFB2", "TFB3", endOfMedia}

// offer keeps an element that may be a setting of the table: one that a known table
// has, or any timer or counter, which a revised table may have added.
func (s *settings) offer(e *element, tables []*table) bool {
	if e.Text == "" {
		return false
	}
	given := setting{text: e.Text, pos: e.Pos}
	for at := e; at != nil; at = at.parent {
		if given.elements = slices.Insert(given.elements, 0, at.name.Local); at.name.Local == "list-service" {
			given.group = at.uri
		}
	}
	known := e.within("Timers", "off-network") || e.within("Counters", "off-network") || slices.ContainsFunc(tables, func(t *table) bool {
		return slices.ContainsFunc(t.settings, func(name string) bool { return strings.Contains(name, "/") && given.names("", name) })
	})
	if known {
		s.add(given, e.name.Local)
	}
	return known
}

func (s *settings) readTimer(e *element) {
	if d, err := parseDuration(e.name.Local, e.Text, 0); !xmlSeconds.MatchString(e.Text) && !xmlDuration.MatchString(e.Text) {
		s.Fail(&e.Node, "%s is %q; give a number of seconds, such as 3, or a duration, such as PT3S", e.name.Local, e.Text)
	} else if s.check(&e.Node, err); err == nil {
		s.Timers[e.name.Local] = d
	}
}

// within reports whether an element's nearest ancestors have these names.
func (e *element) within(names ...string) bool {
	for _, name := range names {
		if e = e.parent; e == nil || e.name.Local != name {
			return false
		}
	}
	return true
}

// group returns the uri of the nearest ancestor that has one: in a group
// document, list-service. Without one the group has no ID yet.
func (e *element) group() string {
	for e.uri == "" && e.parent != nil {
		e = e.parent
	}
	return e.uri
}

// parseXML returns a document's elements in order.
func parseXML(path string, data []byte) ([]*element, error) {
	if m := declaredEncoding.FindSubmatch(data); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		enc, err := ianaindex.IANA.Encoding(string(m[1]))
		if err != nil || enc == nil {
			return nil, fmt.Errorf("%s:1: the encoding %s is not known; save the file as UTF-8", path, m[1])
		}
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	text, err := textfile.Decode(path, data)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decoded above
	var (
		all     []*element
		open    *element
		depth   int
		content []byte
	)
	for {
		pos := diag.Pos{File: path}
		pos.Line, pos.Column = d.InputPos()
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all, nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			pos.Line, pos.Column = d.InputPos()
			return nil, diag.Error{Pos: pos, Message: "bad XML: " + syntax.Msg}
		} else if err != nil {
			return nil, diag.Error{Pos: pos, Message: err.Error()}
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > deepestElement {
				return nil, diag.Error{Pos: pos, Message: fmt.Sprintf("elements are nested more than %d deep", deepestElement)}
			}
			open, content = &element{Node: yamltree.Node{Pos: pos}, name: t.Name, parent: open}, nil
			if i := slices.IndexFunc(t.Attr, func(a xml.Attr) bool { return a.Name.Local == "uri" }); i >= 0 {
				open.uri = strings.TrimSpace(t.Attr[i].Value)
			}
			all = append(all, open)
		case xml.CharData:
			content = append(content, t...)
		case xml.EndElement:
			open.Text = string(bytes.TrimSpace(content))
			open, content, depth = open.parent, nil, depth-1
		}
	}
}
