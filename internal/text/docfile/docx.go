package docfile

import (
	"cmp"
	"slices"
	"strings"
)

// properties are those of a paragraph that decide its place in a list.
type properties struct {
	styleID string
	list    listRef
	outline bool
}

// story is a flow of paragraphs: the body, a text box or a footnote.
type story struct {
	lines  []line
	tables []*openTable
	fields []field

	props    properties // of the open <w:p>
	markGone bool       // its paragraph mark is absent, so the next one goes on with it
	run      look       // the open run's own formatting
	runStyle string
	script   byte // '^' or '_' while in a superscript or subscript
	formulas int  // how many are open

	// The paragraph being gathered. One that is joined from several has the
	// properties of the first with any text, which holds the typed number.
	text, hidden []byte
	started      bool
	first        properties
	number       int
	doubt        string
	objects      []object // that stand in its line
	after        []line   // what is anchored in it
}

// body turns a part of a Word file into lines.
type body struct {
	original bool
	styles   *styles
	lists    *lists
	notes    map[string][]line // by element and ID: "footnote 2"
	digests  map[string]uint32 // of the parts that pictures refer to

	story
	outer    []story // those that the open text boxes are in
	graphics []object
	noteID   string

	tracked int
	count   int // of paragraphs begun
	skipTo  int // while above 0, the depth of an element whose content is left out
}

func newBody(original bool) *body {
	return &body{original: original, styles: newStyles(), lists: newLists(), notes: map[string][]line{}, digests: map[string]uint32{}}
}

// absent reports whether a tracked change of this name is left out.
func (b *body) absent(name string) bool {
	if b.original {
		return name == "ins" || name == "moveTo" || name == "cellIns"
	}
	return name == "del" || name == "moveFrom" || name == "cellDel"
}

func (b *body) start(path []string, a attributes) {
	name, parent := up(path, 0), up(path, 1)
	// A paragraph has the same number whichever way the changes are taken.
	if name == "p" && !slices.Contains(path, "txbxContent") && !slices.Contains(path, "txBody") {
		b.count++
	}
	if b.skipTo > 0 {
		return
	}
	switch name {
	case "ins", "del", "moveFrom", "moveTo", "cellIns", "cellDel":
		b.change(path)
	case "pPrChange", "rPrChange": // these hold the properties from before the change
		switch {
		case !b.original || name == "rPrChange" && up(path, 2) != "r":
			b.skipTo = len(path)
		case name == "pPrChange":
			b.props = properties{}
		default:
			b.run, b.runStyle = look{}, ""
		}
	case "Fallback", "sectPr", "tabs", "sdtPr", "tblPrChange", "trPrChange", "tcPrChange":
		b.skipTo = len(path)
	case "p":
		b.props, b.markGone = properties{}, false
	case "pStyle":
		b.props.styleID = a.get("val")
	case "outlineLvl":
		b.props.outline = a.get("val") != "9"
	case "numId", "ilvl":
		b.props.list.set(name, a)
	case "r":
		b.run, b.runStyle = look{}, ""
	case "t", "delText":
	case "rStyle":
		b.runStyle = a.get("val")
	case "fldChar":
		b.field(a.get("fldCharType"))
	case "tab", "ptab":
		b.write("\t")
	case "br", "cr":
		b.write("\n")
	case "noBreakHyphen":
		b.write("-")
	case "sym":
		b.symbol(a.get("font"), a.get("char"))
	default:
		if parent == "rPr" {
			b.run.read(name, a)
			return
		}
		b.startTable(name, a)
		b.startInset(path, a)
		b.startFormula(path, a)
	}
}

// change follows a tracked change, which is an element around its content or a
// mark among the properties of a paragraph, row or cell.
func (b *body) change(path []string) {
	b.tracked++
	switch parent := up(path, 1); {
	case !b.absent(up(path, 0)):
	case parent == "rPr" && up(path, 2) == "pPr":
		b.markGone = true
	case parent == "rPr" && up(path, 2) == "r": // as in a formula
		b.skipTo = len(path) - 2
	case parent == "trPr", parent == "tcPr":
		b.dropOpen(parent == "trPr")
		b.skipTo = len(path) - 2
	case parent == "numPr":
		b.props.list = listRef{id: "0"}
	default:
		b.skipTo = len(path)
	}
}

func (b *body) end(path []string) {
	if b.skipTo > 0 {
		if len(path) == b.skipTo {
			b.skipTo = 0
		}
		return
	}
	switch name := up(path, 0); name {
	case "r", "t", "rPr", "pPr":
	case "p":
		if b.markGone {
			return
		}
		if !b.started { // Word numbers an empty paragraph too
			b.lists.next(b.styleOf(b.props).list)
		}
		b.endParagraph()
		// An instruction that is never closed must not hide the rest of the file.
		if b.inInstruction() {
			b.fields = nil
		}
	case "body", "hdr", "ftr":
		b.endParagraph()
	default:
		b.endTable(name)
		b.endInset(name)
		b.endFormula(path)
	}
}

func (b *body) chars(path []string, text []byte) {
	if b.skipTo > 0 {
		return
	}
	switch up(path, 0) {
	case "t", "delText":
		s := strings.ReplaceAll(unescape(text), "\n", " ")
		if slices.Contains(path, "rt") { // a reading aid above the letters
			b.hidden = append(b.hidden, s...)
		} else {
			b.write(s)
		}
	case "instrText", "delInstrText":
		if n := len(b.fields); n > 0 && len(b.fields[n-1].instruction) < 200 {
			b.fields[n-1].instruction += unescape(text)
		}
	}
}

func (b *body) styleOf(p properties) style {
	st := b.styles.resolve(cmp.Or(p.styleID, b.styles.normal))
	st.heading, st.list = st.heading || p.outline, p.list.over(st.list)
	return st
}

func (b *body) endParagraph() {
	b.placeObjects()
	if b.started {
		b.addLines()
	}
	if s := clean(string(b.hidden)); s != "" {
		b.after = append(b.after, line{text: s, kind: Unshown, label: "hidden text"})
	}
	for _, l := range b.after {
		l.number, l.gap, l.word = b.count, l.gap || l.kind != Body, true
		b.lines = append(b.lines, l)
	}
	b.text, b.hidden, b.after = b.text[:0], b.hidden[:0], nil
	b.doubt, b.started, b.script = "", false, 0
}

func (b *body) addLines() {
	text, st := string(b.text), b.styleOf(b.first)
	label, sure := b.lists.next(st.list)
	if label != "" {
		text = label + "\t" + text
	}
	if !sure {
		b.doubt = "Word numbers it in a manner that is not known here"
	}
	if s := strings.TrimSpace(text); st.contents && !ends(s) && !HasModal(s) {
		return
	}
	gap := true
	for part := range strings.SplitSeq(text, "\n") {
		l := line{text: clean(part), number: b.number, gap: gap, word: true, style: st, doubt: b.doubt, tab: tabbed(part)}
		if l.text == "" {
			continue
		}
		if st.listing && l.doubt == "" && !HasModal(l.text) && !opener.MatchString(l.text) && !itemLabel.MatchString(l.text) {
			l.kind, l.text = Listing, strings.TrimRight(plain(part), " ")
		}
		b.lines = append(b.lines, l)
		gap, st = false, style{listing: st.listing}
	}
}
