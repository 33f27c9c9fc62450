package change

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// Request is a CR, read with its tracked changes rejected and accepted.
type Request struct{ Base, Result docfile.Document }

// Applied is a specification with a CR made in it.
type Applied struct {
	// Document has its paragraphs numbered afresh.
	Document docfile.Document
	// Drift lists where the CR's text, without its tracked changes, differs from the
	// specification's (Old). These differences are not made in Document.
	Drift []Clause
	// Unplaced holds changes that stand under no heading, and fit no one clause.
	Unplaced []Clause
	// Remarks say what a reader should know about how the CR was taken.
	Remarks []string
}

// piece is a stretch of a CR that has one heading before the changes, or none.
type piece struct {
	base   section
	result []docfile.Paragraph
}

// Apply makes a CR's changes in a specification. As when a CR is implemented, only
// the tracked changes count; if it has none, its clauses replace the others.
func Apply(spec docfile.Document, cr Request) *Applied {
	a := &applier{sections: sectionsOf(spec.Paragraphs), byNumber: map[string]int{}, moved: map[int]bool{}, shown: map[string]bool{}}
	for i, s := range a.sections[1:] {
		if old, twice := a.byNumber[s.number()]; !twice || len(a.sections[old].body) == 0 { // or else a line of contents
			a.byNumber[s.number()] = i + 1
		}
	}
	pieces := a.piecesOf(cr)
	a.tracked = slices.ContainsFunc(pieces, piece.differs)
	if !a.tracked {
		a.remark("The CR tracks no change, so each of its clauses takes the place of the specification's.")
	}
	for _, p := range cr.Result.Paragraphs {
		if p.Kind == docfile.Unshown && p.Label != "page header" && docfile.HasModal(p.Text) {
			a.remark("The CR's %s %q is passed over, since Word does not print it.", p.Label, outline.Shorten(p.Text))
		}
	}
	for _, p := range pieces {
		a.apply(p)
	}
	a.Document = spec
	a.Document.Paragraphs = a.assemble()
	return &a.Applied
}

type applier struct {
	Applied
	sections []section
	byNumber map[string]int
	tracked  bool
	moved    map[int]bool    // the sections that are no longer where they were
	added    []section       // and those that need a place
	shown    map[string]bool // the clauses that the CR has
	voided   []string
}

func (a *applier) remark(format string, args ...any) {
	a.Remarks = append(a.Remarks, fmt.Sprintf(format, args...))
}

func (p piece) differs() bool {
	base := p.base.body
	if p.base.number() != "" {
		base = append([]docfile.Paragraph{p.base.head}, base...)
	}
	return !slices.EqualFunc(base, p.result, sameText)
}

// piecesOf cuts a CR at its markers and at the headings that it had before the
// changes. A paragraph has the same Line in both readings.
func (a *applier) piecesOf(cr Request) (pieces []piece) {
	start, marked := math.MaxInt, false
	cuts := map[int]docfile.Kind{}
	for side, doc := range []docfile.Document{cr.Base, cr.Result} {
		n := outline.CoverLength(doc.Paragraphs)
		if n < len(doc.Paragraphs) && doc.Paragraphs[n].Kind >= docfile.ChangeFrom {
			start, marked = min(start, doc.Paragraphs[n].Line), true
		}
		for _, p := range doc.Paragraphs {
			if p.Kind >= docfile.ChangeFrom || side == 0 && isHead(p) {
				cuts[p.Line] = p.Kind
			}
		}
	}
	if !marked { // a cover has headings of its own, such as "1. Introduction"
		for _, p := range slices.Concat(cr.Base.Paragraphs, cr.Result.Paragraphs) {
			if isHead(p) && (strings.Contains(p.Label, ".") || a.sections[a.byNumber[p.Label]].head.Text == p.Text) {
				start = min(start, p.Line)
			}
		}
	}
	var starts []int
	for line := range cuts {
		if line > start {
			starts = append(starts, line)
		}
	}
	starts = append(starts, start, math.MaxInt)
	slices.Sort(starts)
	for i, from := range starts[:len(starts)-1] {
		p := piece{base: section{body: between(cr.Base, from, starts[i+1])}, result: between(cr.Result, from, starts[i+1])}
		if len(p.base.body) > 0 && isHead(p.base.body[0]) {
			p.base = section{p.base.body[0], p.base.body[1:]}
		}
		// What follows the end of a change is no part of it, unless it is tracked.
		if len(p.base.body)+len(p.result) > 0 || p.base.number() != "" {
			if cuts[from] != docfile.ChangeEnd || p.differs() {
				pieces = append(pieces, p)
			}
		}
	}
	return pieces
}

func between(doc docfile.Document, from, to int) []docfile.Paragraph {
	at := func(line int) int {
		i, _ := slices.BinarySearchFunc(doc.Paragraphs, line, func(p docfile.Paragraph, line int) int { return cmp.Compare(p.Line, line) })
		return i
	}
	return slices.DeleteFunc(slices.Clone(doc.Paragraphs[at(from):at(to)]), func(p docfile.Paragraph) bool { return p.Kind >= docfile.Unshown })
}

func (a *applier) apply(p piece) {
	results := sectionsOf(p.result)
	at := a.target(p)
	switch {
	case at == 0 && p.base.number() == "":
		if c, differs := compare(a.baseOf(p), results[0]); differs {
			c.Title = "text under no heading"
			a.Unplaced = append(a.Unplaced, c)
		}
		a.added = append(a.added, results[1:]...)
	case at == 0:
		if c, differs := compare(section{}, p.base); differs && a.tracked && p.differs() && len(p.base.body) > 0 {
			a.Drift = append(a.Drift, c)
		} else if a.tracked && !p.differs() {
			a.remark("The specification has no clause %s. The CR does not track it as new, but it is taken as new.", p.base.number())
		}
		a.added = append(a.added, results[1:]...)
	default:
		a.revise(at, p)
	}
}

// baseOf returns what a piece says that the text was.
func (a *applier) baseOf(p piece) section {
	if !a.tracked {
		return section{}
	}
	return p.base
}

// target finds the section that a piece changes, or 0.
func (a *applier) target(p piece) int {
	if p.base.number() == "" {
		return a.holding(unitsOf(p.base.body))
	}
	at := a.byNumber[p.base.number()]
	if own := a.sections[at]; !a.tracked || own.head.Text == p.base.head.Text || isVoid(p.base) {
		return at
	}
	// The specification may have the clause under another number.
	var alike []int
	for i, s := range a.sections {
		if s.head.Text == p.base.head.Text && outline.Parent(s.number()) == outline.Parent(p.base.number()) {
			alike = append(alike, i)
		}
	}
	if len(alike) != 1 {
		return at
	}
	a.remark("The CR's clause %s has the title of the specification's clause %s, and is applied there.", p.base.number(), a.sections[alike[0]].number())
	return alike[0]
}

// holding returns the one section that has all of some text, or 0.
func (a *applier) holding(units []unit) (at int) {
	units = slices.DeleteFunc(units, unit.isElision)
	if len(units) == 0 || !a.tracked {
		return 0
	}
	for i, s := range a.sections {
		if !slices.ContainsFunc(s.body, func(p docfile.Paragraph) bool { return p.Text == units[0].first().Text }) {
			continue
		}
		own := unitsOf(s.body)
		if !slices.ContainsFunc(units, func(u unit) bool {
			return !slices.ContainsFunc(own, func(o unit) bool { return o.key() == u.key() })
		}) {
			if at != 0 {
				return 0
			}
			at = i
		}
	}
	return at
}

var omission = unit{text: "...", paragraphs: []docfile.Paragraph{{Text: "..."}}}

func (a *applier) revise(at int, p piece) {
	spec, result := a.sections[at], p.result
	head := spec.head
	switch {
	case p.base.number() == "":
	case len(result) == 0 || !isHead(result[0]):
		head = docfile.Paragraph{}
	case !a.tracked || !sameText(result[0], p.base.head):
		head, result = result[0], result[1:]
		if head.Label == p.base.number() {
			head.Label = spec.number()
		}
	default:
		result = result[1:]
	}
	base, now := unitsOf(p.base.body), unitsOf(result)
	// A heading alone gives the place of what follows, and a clause may be shown in pieces.
	if context := !slices.ContainsFunc(base, func(u unit) bool { return !u.isElision() }); context || p.base.number() == "" || a.shown[spec.number()] {
		base, now = slices.Concat([]unit{omission}, base), slices.Concat([]unit{omission}, now)
		if !context {
			base, now = append(base, omission), append(now, omission)
		}
	}
	a.shown[spec.number()] = true
	merged := overlay(unitsOf(spec.body), now)
	if a.tracked {
		var drift []Line
		merged, drift = merge(unitsOf(spec.body), base, now)
		title := Line{Old: spec.number() + " " + spec.head.Text, New: p.base.number() + " " + p.base.head.Text}
		if p.base.number() == "" || strings.ReplaceAll(title.Old, " ", "") == strings.ReplaceAll(title.New, " ", "") {
			title.New = title.Old
		}
		if drift != nil || title.Differs() {
			a.Drift = append(a.Drift, Clause{Kind: Changed, Number: spec.number(), Title: spec.head.Text, Lines: append([]Line{title}, drift...)})
		}
	}
	parts := sectionsOf(paragraphsOf(merged))
	own := section{head, parts[0].body}
	a.added = append(a.added, parts[1:]...)
	if own := (section{head, sectionsOf(result)[0].body}); isVoid(own) && !isVoid(spec) && (len(own.body) > 0 || !a.tracked || p.differs()) {
		a.sections[at], a.voided = own, append(a.voided, spec.number())
		return
	}
	switch {
	case head.Label == "": // what is left of it joins the clause before
		a.moved[at] = true
		for at--; a.moved[at]; at-- {
		}
		a.sections[at].body = append(a.sections[at].body, sectionsOf(result)[0].body...)
	case head.Label != spec.number():
		a.moved[at], a.added = true, append(a.added, own)
	default:
		a.sections[at] = own
	}
}

// assemble puts each new or renumbered clause in its place.
func (a *applier) assemble() (paragraphs []docfile.Paragraph) {
	var kept []section
	for i, s := range a.sections {
		beneathVoid := !a.shown[s.number()] && slices.ContainsFunc(a.voided, func(root string) bool { return outline.Under(s.number(), root) })
		if !a.moved[i] && !beneathVoid {
			kept = append(kept, s)
		}
	}
	for _, s := range a.added {
		if i := slices.IndexFunc(kept, func(o section) bool { return o.number() == s.number() }); i >= 0 {
			a.remark("The CR brings a clause %s, but the specification has one already: %q.", s.number(), kept[i].head.Text)
			if kept[i].head.Text == s.head.Text || isVoid(kept[i]) {
				kept[i] = s
				continue
			}
		}
		kept = slices.Insert(kept, placeOf(kept, s.number()), s)
	}
	size := len(kept)
	for _, s := range kept {
		size += len(s.body)
	}
	paragraphs = make([]docfile.Paragraph, 0, size)
	for _, s := range kept {
		if s.number() != "" {
			paragraphs = append(paragraphs, s.head)
		}
		paragraphs = append(paragraphs, s.body...)
	}
	for i := range paragraphs {
		paragraphs[i].Line = i + 1
	}
	return paragraphs
}

// placeOf returns the place after the last of a clause's relatives that goes before it.
func placeOf(sections []section, number string) int {
	for root := outline.Parent(number); ; root = outline.Parent(root) {
		for i, s := range slices.Backward(sections) {
			if s.number() != "" && outline.Under(s.number(), root) && outline.Compare(s.number(), number) <= 0 {
				return i + 1
			}
		}
		if root == "" {
			return 1
		}
	}
}
