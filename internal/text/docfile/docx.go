package docfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// visitor receives the parts of an XML file. path holds the local names of the
// open elements, the current one last. Prefixes are left out so that Word's
// strict and transitional namespaces read alike.
type visitor interface {
	start(path []string, e xml.StartElement)
	end(path []string)
	chars(path []string, text []byte)
}

func walkXML(r io.Reader, v visitor) error {
	// The format allows UTF-8, and UTF-16 with a byte-order mark.
	dec := xml.NewDecoder(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	dec.CharsetReader = func(label string, in io.Reader) (io.Reader, error) {
		if !strings.HasPrefix(strings.ToLower(label), "utf") {
			return nil, errors.New("a .docx must be Unicode; open it in Word and save it again")
		}
		return in, nil
	}
	var path []string
	for {
		tok, err := dec.RawToken()
		if errors.Is(err, io.EOF) {
			if len(path) > 0 {
				return errors.New("its XML is cut short")
			}
			return nil
		}
		if err != nil {
			return err
		}
		switch t := tok.(type) {
		case xml.StartElement:
			if path = append(path, t.Name.Local); len(path) > MaxDepth {
				return fmt.Errorf("its XML nests deeper than the limit of %d elements", MaxDepth)
			}
			v.start(path, t)
		case xml.EndElement:
			if up(path, 0) != t.Name.Local {
				return fmt.Errorf("its XML closes <%s> inside <%s>", t.Name.Local, up(path, 0))
			}
			v.end(path)
			path = path[:len(path)-1]
		case xml.CharData:
			v.chars(path, t)
		}
	}
}

// up returns the name of the element n levels above the current one.
func up(path []string, n int) string {
	if n >= len(path) {
		return ""
	}
	return path[len(path)-1-n]
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// on reads a property such as <w:strike/>, which is set unless it says not.
func on(e xml.StartElement) bool {
	return !slices.Contains([]string{"0", "false", "off"}, attr(e, "val"))
}

// properties are those of a paragraph that decide its place in a list.
type properties struct {
	styleID string
	list    listRef
	outline bool
}

// body turns word/document.xml into lines.
type body struct {
	original bool
	styles   *styles
	lists    *lists

	lines   []line
	tracked int
	count   int // of paragraphs begun

	skipTo int    // while above 0, the depth of an element whose content is left out
	fields []bool // the open fields; true while in a field's instruction
	coded  int    // how many of them are true
	cells  int    // the open table cells

	props          properties // of the open <w:p>
	markGone       bool       // its paragraph mark is absent, so the next one goes on with it
	hidden, struck bool       // of the open run

	// The paragraph being gathered. One that is joined from several has the
	// properties of the first with any text, which holds the typed number.
	text    strings.Builder
	started bool
	first   properties
	number  int
	doubt   string
}

// absent reports whether a tracked change of this name is left out.
func (b *body) absent(name string) bool {
	if b.original {
		return name == "ins" || name == "moveTo"
	}
	return name == "del" || name == "moveFrom"
}

func (b *body) start(path []string, e xml.StartElement) {
	if b.skipTo > 0 {
		return
	}
	name, parent := up(path, 0), up(path, 1)
	switch name {
	case "ins", "del", "moveFrom", "moveTo":
		b.tracked++
		switch {
		case !b.absent(name):
		case parent == "rPr" && up(path, 2) == "pPr":
			b.markGone = true
		case parent == "trPr":
			b.skipTo = len(path) - 2
		case parent == "numPr":
			b.props.list = listRef{id: "0"}
		default:
			b.skipTo = len(path)
		}
	case "pPrChange": // holds the properties from before the change
		if b.original {
			b.props = properties{}
		} else {
			b.skipTo = len(path)
		}
	case "drawing", "pict", "object", "Fallback", "rPrChange", "sectPr", "tabs", "sdtPr", "rt":
		b.skipTo = len(path)
	case "tc":
		b.endParagraph()
		b.cells++
	case "p":
		b.count++
		b.props, b.markGone = properties{}, false
	case "pStyle":
		b.props.styleID = attr(e, "val")
	case "outlineLvl":
		b.props.outline = attr(e, "val") != "9"
	case "numId", "ilvl":
		b.props.list.set(name, e)
	case "r":
		b.hidden, b.struck = false, false
	case "vanish":
		b.hidden = on(e)
	case "strike", "dstrike":
		b.struck = b.struck || on(e)
	case "fldChar":
		b.field(attr(e, "fldCharType"))
	case "tab", "ptab":
		b.write(" ")
	case "br", "cr":
		b.write("\n")
	case "noBreakHyphen":
		b.write("-")
	case "sym": // a glyph of a symbol font, whose meaning the file does not give
		if char := strings.ToUpper(attr(e, "char")); char == "F0B7" || char == "F02D" && !b.started {
			b.write("•")
		} else {
			b.write("\ufffd")
		}
	}
}

// field follows fields, whose instruction runs from "begin" to "separate" and
// whose result, which is content, from there to "end".
func (b *body) field(event string) {
	if event == "begin" {
		b.fields = append(b.fields, true)
		b.coded++
		return
	}
	top := len(b.fields) - 1
	if top < 0 {
		return
	}
	if b.fields[top] {
		b.fields[top] = false
		b.coded--
	}
	if event == "end" {
		b.fields = b.fields[:top]
	}
}

func (b *body) end(path []string) {
	if b.skipTo > 0 {
		if len(path) == b.skipTo {
			b.skipTo = 0
		}
		return
	}
	switch up(path, 0) {
	case "p":
		if !b.markGone {
			b.endParagraph()
		}
		// An instruction that is never closed must not hide the rest of the file.
		if b.coded > 0 && !b.markGone {
			b.fields, b.coded = nil, 0
		}
	case "tc":
		b.endParagraph()
		b.cells--
	case "body":
		b.endParagraph()
	}
}

func (b *body) chars(path []string, text []byte) {
	if name := up(path, 0); b.skipTo == 0 && (name == "t" || name == "delText") {
		b.write(strings.ReplaceAll(string(text), "\n", " "))
	}
}

func (b *body) write(s string) {
	if b.coded > 0 || b.hidden {
		return
	}
	b.text.WriteString(s)
	if strings.TrimSpace(s) == "" {
		return
	}
	if !b.started {
		b.started, b.first, b.number = true, b.props, b.count
	}
	if b.struck {
		b.doubt = "some of it is struck through, but not as a tracked change"
	}
}

func (b *body) endParagraph() {
	text, doubt, started := b.text.String(), b.doubt, b.started
	b.text.Reset()
	b.doubt, b.started = "", false
	if !started {
		return
	}
	st := b.styles.resolve(b.first.styleID)
	if st.contents {
		return
	}
	st.heading = st.heading || b.first.outline
	if b.first.list.id != "" {
		st.list = b.first.list
	}
	if label := b.lists.next(st.list); label != "" {
		text = label + " " + text
	}
	gap := true
	for part := range strings.SplitSeq(text, "\n") {
		if s := clean(part); s != "" {
			b.lines = append(b.lines, line{text: s, number: b.number, gap: gap, word: true, cell: b.cells > 0, style: st, doubt: doubt})
			gap, st = false, style{}
		}
	}
}
