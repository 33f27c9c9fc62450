package docfile

import (
	"cmp"
	"slices"
	"strings"
)

// object is a picture, a shape or an embedded file.
type object struct {
	program  string // that made it
	digest   uint32
	floating bool
	opaque   bool // it shows something that is not text of this file
}

func (o object) line() line {
	l := line{text: "[picture]", kind: Figure, digest: o.digest}
	if o.program != "" {
		l.text = "[object: " + clean(o.program) + "]"
	}
	for _, writer := range []string{"Word.Document", "Equation", "Excel", "Package", "Acro", "text"} {
		if strings.HasPrefix(o.program, writer) {
			l.doubt = "an embedded file holds text here, which is not read"
		}
	}
	return l
}

// startInset follows what stands outside the flow of the text.
func (b *body) startInset(path []string, a attributes) {
	graphic := &object{}
	if n := len(b.graphics); n > 0 {
		graphic = &b.graphics[n-1]
	}
	switch name := up(path, 0); name {
	case "drawing", "pict", "object":
		b.graphics = append(b.graphics, object{})
	case "anchor":
		graphic.floating = true
	case "blip", "imagedata", "chart", "relIds", "contentPart":
		graphic.opaque = true
		graphic.digest += b.digests[cmp.Or(a.get("embed"), a.get("id"), a.get("dm"))]
	case "OLEObject", "objectEmbed":
		graphic.opaque, graphic.program = true, cmp.Or(a.get("ProgID"), a.get("progId"))
	case "textpath": // WordArt
		if s := clean(a.get("string")); s != "" {
			b.after = append(b.after, line{text: s, kind: Aside, label: "text box"})
		}
	case "altChunk", "subDoc":
		b.after = append(b.after, object{program: "text of another file", digest: b.digests[a.get("id")]}.line())
		if up(path, 1) != "p" {
			b.endParagraph()
		}
	case "fldSimple":
		b.drawField(a.get("instr"))
	case "txbxContent", "txBody":
		b.outer, b.story = append(b.outer, b.story), story{}
	case "footnote", "endnote", "comment":
		b.noteID = name + " " + a.get("id")
	case "footnoteReference", "endnoteReference", "commentReference":
		label, kind := strings.TrimSuffix(name, "Reference"), Aside
		if label == "comment" {
			kind = Unshown
		}
		id := label + " " + a.get("id")
		b.after = append(b.after, setAside(b.notes[id], kind, label)...)
		delete(b.notes, id) // so that many references cannot multiply a long note
	}
}

func (b *body) endInset(name string) {
	switch name {
	case "drawing", "pict", "object":
		n := len(b.graphics) - 1
		if n < 0 {
			return
		}
		switch o := b.graphics[n]; {
		case !o.opaque:
		case o.floating:
			b.after = append(b.after, o.line())
		default:
			b.objects = append(b.objects, o)
		}
		b.graphics = b.graphics[:n]
	case "txbxContent", "txBody":
		n := len(b.outer) - 1
		if n < 0 {
			return
		}
		b.endParagraph()
		box := b.lines
		b.story, b.outer = b.outer[n], b.outer[:n]
		if !slices.ContainsFunc(box, line.startsClause) {
			box = setAside(box, Aside, "text box")
		}
		for _, l := range box {
			if l.kind == Body {
				l.doubt = "it is in a text box, whose place in the text is not sure"
			}
			b.after = append(b.after, l)
		}
	case "footnote", "endnote", "comment":
		b.endParagraph()
		b.notes[b.noteID], b.lines = b.lines, nil
	}
}

func setAside(lines []line, kind Kind, label string) []line {
	for i, l := range lines {
		if l.kind != Figure && l.kind != Unshown {
			lines[i].kind, lines[i].label, lines[i].table = kind, label, nil
		}
	}
	return lines
}

// placeObjects ends a paragraph's pictures. One among words may stand for a word.
func (b *body) placeObjects() {
	for _, o := range b.objects {
		b.after = append(b.after, o.line())
	}
	if len(b.objects) > 0 && b.started && !caption.MatchString(clean(string(b.text))) {
		b.doubt = "a picture or an object stands among its words"
	}
	b.objects = nil
}

// relations holds the targets of a part's references, by ID.
type relations map[string]string

func (r relations) start(path []string, a attributes) {
	if up(path, 0) == "Relationship" {
		r[a.get("Id")] = a.get("Target")
	}
}

func (relations) end([]string)           {}
func (relations) chars([]string, []byte) {}
