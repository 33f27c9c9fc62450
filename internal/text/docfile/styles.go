package docfile

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// style is what a Word style says about layout, and about its letters.
type style struct {
	heading  bool
	contents bool // a line of the table of contents
	listing  bool // in 3GPP's style for code and for drawings made of characters
	level    int
	list     listRef
	look     look
}

// setting is a property that formatting may leave to the style beneath it.
type setting int8

const (
	unset setting = iota
	off
	set
)

func settingOf(on bool) setting {
	if on {
		return set
	}
	return off
}

// look holds the properties of letters that bear on what they say.
type look struct {
	hidden, struck, doubleStruck, capitals, white setting
	raised, lowered, shifted                      setting
	font                                          string
}

func (l *look) read(name string, a attributes) {
	switch name {
	case "vanish":
		l.hidden = settingOf(a.on())
	case "strike":
		l.struck = settingOf(a.on())
	case "dstrike":
		l.doubleStruck = settingOf(a.on())
	case "caps":
		l.capitals = settingOf(a.on())
	case "color":
		l.white = settingOf(strings.EqualFold(a.get("val"), "FFFFFF"))
	case "vertAlign":
		l.raised, l.lowered = settingOf(a.get("val") == "superscript"), settingOf(a.get("val") == "subscript")
	case "position": // in half points
		n, _ := strconv.Atoi(a.get("val"))
		l.shifted = settingOf(n >= 4)
	case "rFonts":
		l.font = a.get("ascii")
	}
}

// over lays l on another look.
func (l look) over(under look) look {
	return look{
		cmp.Or(l.hidden, under.hidden), cmp.Or(l.struck, under.struck), cmp.Or(l.doubleStruck, under.doubleStruck),
		cmp.Or(l.capitals, under.capitals), cmp.Or(l.white, under.white),
		cmp.Or(l.raised, under.raised), cmp.Or(l.lowered, under.lowered), cmp.Or(l.shifted, under.shifted), cmp.Or(l.font, under.font),
	}
}

// styles holds word/styles.xml. A style's ID is localised or numeric, but its
// name is not: Word stores "heading 3" in every language.
type styles struct {
	byID     map[string]*styleDef
	open     *styleDef
	defaults styleDef
	normal   string // the style of a paragraph that names none
	cache    map[string]style
}

type styleDef struct {
	name, basedOn, outline string
	list                   listRef
	look                   look
}

func newStyles() *styles {
	s := &styles{byID: map[string]*styleDef{}, cache: map[string]style{}}
	s.open = &s.defaults
	return s
}

func (s *styles) start(path []string, a attributes) {
	switch name := up(path, 0); {
	case name == "style":
		s.open = &styleDef{}
		s.byID[a.get("styleId")] = s.open
		if d := a.get("default"); a.get("type") == "paragraph" && (d == "1" || d == "true") {
			s.normal = a.get("styleId")
		}
	case name == "name":
		s.open.name = a.get("val")
	case name == "basedOn":
		s.open.basedOn = a.get("val")
	case name == "outlineLvl":
		s.open.outline = a.get("val")
	case name == "numId", name == "ilvl":
		s.open.list.set(name, a)
	case up(path, 1) == "rPr" && (up(path, 2) == "style" || up(path, 2) == "rPrDefault"):
		s.open.look.read(name, a)
	}
}

func (*styles) end([]string)           {}
func (*styles) chars([]string, []byte) {}

var styleName = regexp.MustCompile(`^(?:(heading ?\d|h\d)|(toc ?\d)|b([1-9])|(pl))$`)

// resolve follows a style through its ancestors. The nearest that is a heading,
// a line of contents or one of 3GPP's list levels B1 to B9 gives the layout.
func (s *styles) resolve(id string) style {
	st, ok := s.cache[id]
	if ok {
		return st
	}
	placed := false
	for at, seen := id, map[string]bool{"": true}; !seen[at] && len(seen) <= MaxDepth; {
		seen[at] = true
		def := cmp.Or(s.byID[at], &styleDef{name: at})
		st.look, st.list = st.look.over(def.look), st.list.over(def.list)
		if def.list.id != "" && st.list.style == "" {
			st.list.style = at
		}
		switch m := styleName.FindStringSubmatch(strings.ToLower(def.name)); {
		case placed:
		case m != nil:
			placed, st.heading, st.contents, st.listing = true, m[1] != "", m[2] != "", m[4] != ""
			st.level, _ = strconv.Atoi(m[3])
		case def.outline != "":
			placed, st.heading = true, def.outline != "9"
		}
		at = def.basedOn
	}
	s.cache[id] = st
	return st
}

// lookOf combines a run's own formatting with its styles and those of its
// paragraph and table. Hiding is a toggle: two styles that both hide, show.
func (s *styles) lookOf(direct look, ids ...string) look {
	var styled look
	hidden := false
	for _, id := range ids {
		if id != "" {
			l := s.resolve(id).look
			styled, hidden = styled.over(l), hidden != (l.hidden == set)
		}
	}
	if styled.hidden != unset {
		styled.hidden = settingOf(hidden)
	}
	return direct.over(styled).over(s.defaults.look)
}
