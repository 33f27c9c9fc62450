package docfile

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// line is a line of text, or of a Word paragraph, with what is known of it.
type line struct {
	text   string
	number int
	gap    bool // an empty line, or the end of a Word paragraph, comes before it
	page   bool // a page break comes before it
	word   bool // it is from a Word file, where lines are not wrapped
	tab    bool // a tab follows its first word
	style  style
	doubt  string

	// These are set where the Word file leaves no doubt of the kind.
	kind   Kind
	label  string
	table  *Table
	row    int
	digest uint32
}

const numberPart = `(?:\d{1,3}[A-Za-z]{0,2}\d?|[A-Za-z]{1,2}\d?)`

var (
	clauseNumber = regexp.MustCompile(`^(?:#+ )?((?:\d{1,2}[A-Z]?|[A-Z])(?:\.` + numberPart + `)+)\.?(?: |$)`)
	gluedNumber  = regexp.MustCompile(`^(\d{1,2}(?:\.\d{1,3}){2,})([A-Z][A-Za-z0-9].*)`)
	topHeading   = regexp.MustCompile(`^(?:#+ )?(\d{1,2}[A-Z]?)\.? ([A-Z][^;:,]{1,80}[^;:,.])$`)
	annexHeading = regexp.MustCompile(`^Annex ([A-Z]{1,2})\b ?(\((?:normative|informative)\).*|:.*)$`)
	itemLabel    = regexp.MustCompile(`^(?:(\(?(?:\d{1,3}[A-Za-z]{0,2}|[a-zA-Z]\d?|[ivx]{2,6}|[IVX]{2,6})\)) ?|((?:\d{1,3}[A-Za-z]?|[a-z]|[ivx]{2,6})\.|[-•*])(?: |$))`)
	noteLabel    = regexp.MustCompile(`^((?i:note|example)(?: ?[0-9]{1,2}[A-Za-z]?| [A-Za-z])? ?:|(?i:editor'?s'? note)[^:]{0,60}:|NOTE(?: \d+)?\b) ?`)
	caption      = regexp.MustCompile(`^(?:Figure|Table) [0-9A-Z][-.0-9A-Za-z]* ?:`)
	marker       = regexp.MustCompile(`(?i)^([-*=<>#~_\[\]/+. ]*)((?:(?:the|of|start|begin|beginning|end|ends|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|next|last|final|further|more|no|all|new|text|proposed|#?\d+(?: ?(?:st|nd|rd|th))?|changes?|changed|modifications?|modified|(?:sub)?clauses?|sections?|\([^()]*\))[ :]*)+)[-*=<>#~_\[\]/+. ]*$`)
	endWord      = regexp.MustCompile(`(?i)\b(?:ends?|no (?:more|further))\b`)
	firstWord    = regexp.MustCompile(`(?i)\b(?:first|1 ?st|1)\b|\b(?:start|begin|beginning)(?: of)?(?: the)? (?:changes|modifications)\b`)
	opener       = regexp.MustCompile(`^(?:When|While|Upon|On (?:receipt|receiving|reception|expiry|expiration)|For (?:the|an?)|If|Otherwise|This state|In this state|In the ["'])\b`)
	bareLabel    = regexp.MustCompile(`^((?:\d{1,2}[A-Za-z]?|[ivx]{2,6}|[IVX]{2,6}|[A-Za-z])(?:\.\)|[.,:])?|[.)]) ?`)
	stepStart    = regexp.MustCompile(`^(?:shall|should|may|must|if) `)
	modalFirst   = regexp.MustCompile(`^(?:shall|should|may|must)\b`)
)

// Words after which a number belongs to the sentence, and words that no
// heading ends with.
var (
	citing  = wordSet("clause clauses subclause subclauses sub-clause section annex figure table step steps bullet bullets item ts tr in see and or to of")
	linking = wordSet("a an the of to in on for and or when with from by not upon")
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, w := range strings.Fields(words) {
		set[w] = true
	}
	return set
}

// HasModal reports whether a text has "shall", "should", "may" or "must".
func HasModal(s string) bool {
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }) {
		if first := word[0] | 0x20; first == 's' || first == 'm' {
			switch strings.ToLower(word) {
			case "shall", "should", "may", "must":
				return true
			}
		}
	}
	return false
}

// assembler joins lines into paragraphs.
type assembler struct {
	done []Paragraph
	open bool
	cur  Paragraph
	text []byte // of cur
	last string // the latest line of cur
}

// assemble finds where paragraphs start, and the kind of each. Where a line
// could either start a paragraph or go on with one, it prefers the reading
// whose mistake would show: words wrongly joined to a step make it unreadable,
// while words wrongly joined to a note would be lost.
func assemble(lines []line) []Paragraph {
	a := assembler{done: make([]Paragraph, 0, len(lines))}
	for i, l := range lines {
		p := a.classify(l)
		if p.Kind == Body && a.continues(l, lines[i:]) {
			a.extend(l)
			continue
		}
		if p.Kind == Body && (l.style.level > 0 || modalFirst.MatchString(l.text)) {
			p.Kind = Item
		}
		a.flush()
		p.Line, p.Level, p.Doubt = l.number, l.style.level, l.doubt
		a.cur, a.open, a.text, a.last = p, true, append(a.text[:0], p.Text...), p.Text
	}
	a.flush()
	return a.done
}

func (a *assembler) flush() {
	if a.open {
		a.cur.Text = string(a.text)
		a.done = append(a.done, a.cur)
	}
}

func (a *assembler) extend(l line) {
	n := len(a.text)
	hyphenated := n > 1 && a.text[n-1] == '-' && a.text[n-2] != ' '
	if n > 0 && !hyphenated {
		a.text = append(a.text, ' ')
	}
	a.text, a.last = append(a.text, l.text...), l.text
	if l.doubt != "" {
		a.cur.Doubt = l.doubt
	}
}

// finished reports whether the open paragraph could end here.
func (a *assembler) finished() bool {
	if !a.open || a.cur.Kind != Body && a.cur.Kind != Item && a.cur.Kind != Note {
		return true
	}
	return ends(string(a.text[max(0, len(a.text)-12):]))
}

func ends(s string) bool {
	for _, end := range []string{".", ";", ":", "; and", "; or", ";and", ", and", `."`, ".)"} {
		if strings.HasSuffix(s, end) {
			return true
		}
	}
	return false
}

func lastWord(s string) string {
	return strings.ToLower(s[strings.LastIndexByte(s, ' ')+1:])
}

func startsLower(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLower(r)
}

// classify says what paragraph l would start. Body is also the answer for a
// line that may only go on with the open one.
func (a *assembler) classify(l line) Paragraph {
	if kind, ok := markerKind(l.text); ok && l.kind != Unshown && (a.finished() || l.gap || !unicode.IsLetter(rune(l.text[0]))) {
		return Paragraph{Kind: kind, Text: l.text}
	}
	if l.kind != Body {
		return Paragraph{Kind: l.kind, Label: l.label, Text: l.text, Table: l.table, Row: l.row, Digest: l.digest}
	}
	midSentence := !a.finished() && (!l.word || !l.gap)
	cited := midSentence && citing[lastWord(a.last)]
	// A heading that is styled as a list item still has a tab after its number.
	if !cited && (l.style.level == 0 || l.startsClause()) {
		if p, ok := heading(l, midSentence); ok {
			return p
		}
	}
	if m := noteLabel.FindStringSubmatch(l.text); m != nil {
		return Paragraph{Kind: Note, Label: m[1], Text: l.text[len(m[0]):]}
	}
	if caption.MatchString(l.text) && !strings.Contains(l.text, " shall ") {
		return Paragraph{Kind: Caption, Text: l.text}
	}
	if m := itemLabel.FindStringSubmatch(l.text); m != nil {
		rest := l.text[len(m[0]):]
		// "(see" and "2) above" look alike, as do a dash and a minus sign.
		inSentence := cited || midSentence && (m[2] != "" && !l.gap || unclosed(a.last))
		if !inSentence || modalFirst.MatchString(rest) {
			return Paragraph{Kind: Item, Label: m[1] + m[2], Text: rest}
		}
	}
	// A number that has lost its dot, or the space after it.
	if m := bareLabel.FindStringSubmatch(l.text); m != nil && !cited {
		rest, apart := l.text[len(m[0]):], m[0] != m[1]
		capital := len(m[1]) == 2 && m[1][1] == '.' && apart && !midSentence && startsLower(rest)
		if apart && l.tab && l.style.level > 0 || capital || stepStart.MatchString(rest) && (!midSentence || l.tab) && (apart || m[1][len(m[1])-1] < 'A') {
			return Paragraph{Kind: Item, Label: m[1], Text: rest}
		}
	}
	return Paragraph{Kind: Body, Text: l.text}
}

func unclosed(s string) bool { return strings.LastIndexByte(s, '(') > strings.LastIndexByte(s, ')') }

func markerKind(s string) (Kind, bool) {
	if len(s) > 200 || !strings.ContainsAny(s[:1], `-*=<>#~_[/+SBEFNLT123456789`) {
		return 0, false
	}
	if lower := strings.ToLower(s); !strings.Contains(lower, "change") && !strings.Contains(lower, "modifi") {
		return 0, false
	}
	m := marker.FindStringSubmatch(s)
	starred := strings.HasPrefix(strings.ReplaceAll(s, " ", ""), "***") && !HasModal(s)
	switch {
	case m == nil && !starred:
		return 0, false
	case m != nil && m[1] == "" && (!strings.Contains(m[2], " ") || strings.HasSuffix(s, ":") || strings.HasPrefix(strings.ToLower(s), "the ")):
		return 0, false // a label of the cover form, or the end of a sentence
	case endWord.MatchString(s):
		return ChangeEnd, true
	case firstWord.MatchString(s):
		return ChangeFrom, true
	}
	return ChangeNext, true
}

func heading(l line, midSentence bool) (Paragraph, bool) {
	found := func(number, title string) (Paragraph, bool) {
		return Paragraph{Kind: Heading, Label: number, Text: title}, true
	}
	if m := clauseNumber.FindStringSubmatch(l.text); m != nil {
		title := l.text[len(m[0]):]
		sentence := strings.HasSuffix(title, ";") || strings.HasPrefix(title, "[") || strings.Contains(title, " shall ") ||
			startsLower(title) && (midSentence || strings.Count(m[1], ".") < 2)
		if l.style.heading || !sentence {
			return found(m[1], title)
		}
	}
	if m := gluedNumber.FindStringSubmatch(l.text); m != nil && !midSentence {
		return found(m[1], m[2])
	}
	if m := annexHeading.FindStringSubmatch(l.text); m != nil {
		return found(m[1], m[2])
	}
	if m := topHeading.FindStringSubmatch(l.text); m != nil && (l.style.heading || !midSentence && !HasModal(l.text)) {
		return found(m[1], m[2])
	}
	if l.style.heading && l.gap && !ends(l.text) && !HasModal(l.text) {
		return found("", l.text)
	}
	return Paragraph{}, false
}

// continues reports whether l, the first of rest, goes on with the open
// paragraph.
func (a *assembler) continues(l line, rest []line) bool {
	if !a.open || a.cur.Kind >= Cell {
		return false
	}
	if len(a.text) == 0 { // a number on a line of its own
		return a.cur.Kind != Heading || !opener.MatchString(l.text) || isTitle(rest)
	}
	if l.text == "and" || l.text == "or" {
		return true
	}
	apart := l.gap && !l.page
	if l.word && l.gap {
		afterList := a.cur.Level > l.style.level && strings.ContainsAny(l.text[len(l.text)-1:], ":,")
		return !afterList && a.cur.Kind <= Item && a.cur.Kind != Heading && !a.finished() && startsLower(l.text) && !modalFirst.MatchString(l.text)
	}
	switch a.cur.Kind {
	case Heading, Caption:
		return !apart && !opener.MatchString(l.text) && !HasModal(l.text) &&
			(startsLower(l.text) || linking[lastWord(a.last)] || isTitle(rest))
	case Note:
		if strings.Contains(l.text, "shall") && (a.finished() || apart || !startsLower(l.text)) {
			return false
		}
		if !a.finished() {
			return startsLower(l.text) || !apart && !opener.MatchString(l.text)
		}
		return !apart && len(a.last) <= wrapWidth && !opener.MatchString(l.text)
	}
	if opener.MatchString(l.text) {
		return false
	}
	if !a.finished() {
		return true
	}
	// A wrap can fall after a full stop, a semicolon or the colon in a state's name.
	inQuotes := strings.Count(string(a.text[max(0, len(a.text)-2000):]), `"`)%2 == 1
	return inQuotes || !apart && len(a.last) <= wrapWidth && !modalFirst.MatchString(l.text)
}

// wrapWidth is the longest line that is taken to have been wrapped.
const wrapWidth = 160

// isTitle reports whether the first lines end without ever being a sentence.
func isTitle(lines []line) bool {
	for i, l := range lines {
		if i > 0 && (l.gap && !l.page || opener.MatchString(l.text) || clauseNumber.MatchString(l.text)) {
			return true
		}
		if i > 3 || ends(l.text) || HasModal(l.text) {
			return false
		}
	}
	return true
}
