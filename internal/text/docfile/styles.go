package docfile

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// style is what a Word paragraph style says about layout.
type style struct {
	heading  bool
	contents bool // a line of the table of contents
	level    int
	list     listRef
}

// styles holds word/styles.xml. A style's ID is localised or numeric, but its
// name is not: Word stores "heading 3" in every language.
type styles struct {
	byID  map[string]*styleDef
	open  *styleDef
	cache map[string]style
}

type styleDef struct {
	name, basedOn, outline string
	list                   listRef
}

func newStyles() *styles {
	return &styles{byID: map[string]*styleDef{}, open: &styleDef{}, cache: map[string]style{}}
}

func (s *styles) start(path []string, e xml.StartElement) {
	switch name := up(path, 0); name {
	case "style":
		s.open = &styleDef{}
		s.byID[attr(e, "styleId")] = s.open
	case "name":
		s.open.name = attr(e, "val")
	case "basedOn":
		s.open.basedOn = attr(e, "val")
	case "outlineLvl":
		s.open.outline = attr(e, "val")
	case "numId", "ilvl":
		s.open.list.set(name, e)
	}
}

func (*styles) end([]string)           {}
func (*styles) chars([]string, []byte) {}

var styleName = regexp.MustCompile(`^(?:(heading ?\d|h\d)|(toc ?\d)|b([1-9]))$`)

// resolve follows a style to the nearest one, itself or an ancestor, that is a
// heading, a line of contents or one of 3GPP's list levels B1 to B9.
func (s *styles) resolve(id string) style {
	st, ok := s.cache[id]
	if ok {
		return st
	}
	for at, n := id, 0; at != "" && n < 16; n++ {
		def := s.byID[at]
		if def == nil {
			def = &styleDef{name: at}
		}
		if st.list.id == "" {
			st.list = def.list
		}
		if m := styleName.FindStringSubmatch(strings.ToLower(def.name)); m != nil {
			st.heading, st.contents = m[1] != "", m[2] != ""
			st.level, _ = strconv.Atoi(m[3])
			break
		}
		if def.outline != "" {
			st.heading = def.outline != "9"
			break
		}
		at = def.basedOn
	}
	s.cache[id] = st
	return st
}

// listRef names a level of one of Word's automatic lists.
type listRef struct {
	id    string
	level int
}

const listLevels = 9

func listLevel(s string) int {
	n, _ := strconv.Atoi(s)
	return min(max(n, 0), listLevels-1)
}

func (r *listRef) set(name string, e xml.StartElement) {
	if name == "numId" {
		r.id = attr(e, "val")
	} else {
		r.level = listLevel(attr(e, "val"))
	}
}

// lists holds word/numbering.xml and counts the items of each list. 3GPP's
// template has numbers typed, but authors' CRs do not always.
type lists struct {
	shapes map[string]*listShape
	byID   map[string]*list
	shape  *listShape
	list   *list
	level  int
}

type listShape [listLevels]struct {
	format, text string
	start        int
}

type list struct {
	shape string
	start [listLevels]int // where it overrides the shape's
	count [listLevels]int
}

func newLists() *lists {
	return &lists{shapes: map[string]*listShape{}, byID: map[string]*list{}, shape: &listShape{}, list: &list{}}
}

func (l *lists) start(path []string, e xml.StartElement) {
	val := attr(e, "val")
	switch up(path, 0) {
	case "abstractNum":
		l.shape = &listShape{}
		l.shapes[attr(e, "abstractNumId")] = l.shape
	case "num":
		l.shape, l.list = &listShape{}, &list{}
		l.byID[attr(e, "numId")] = l.list
	case "abstractNumId":
		l.list.shape = val
	case "lvl", "lvlOverride":
		l.level = listLevel(attr(e, "ilvl"))
	case "start":
		l.shape[l.level].start, _ = strconv.Atoi(val)
	case "startOverride":
		l.list.start[l.level], _ = strconv.Atoi(val)
	case "numFmt":
		l.shape[l.level].format = val
	case "lvlText":
		l.shape[l.level].text = val[:min(len(val), 64)]
	}
}

func (*lists) end([]string)           {}
func (*lists) chars([]string, []byte) {}

// next counts an item and returns the label that Word shows before it.
func (l *lists) next(ref listRef) string {
	list := l.byID[ref.id]
	if list == nil || l.shapes[list.shape] == nil {
		return ""
	}
	shape := l.shapes[list.shape]
	if shape[ref.level].format == "bullet" {
		return "-"
	}
	list.count[ref.level]++
	clear(list.count[ref.level+1:])
	label := shape[ref.level].text
	for i := range ref.level + 1 {
		start := shape[i].start
		if list.start[i] > 0 {
			start = list.start[i]
		}
		label = strings.ReplaceAll(label, "%"+strconv.Itoa(i+1), numeral(shape[i].format, start+max(list.count[i], 1)-1))
	}
	return label
}

func numeral(format string, n int) string {
	s := strconv.Itoa(n)
	switch {
	case strings.HasSuffix(format, "Letter") && n >= 1 && n <= 26:
		s = string(rune('a' + n - 1))
	case strings.HasSuffix(format, "Roman") && n >= 1 && n < 40:
		s = Roman(n)
	}
	if strings.HasPrefix(format, "upper") {
		return strings.ToUpper(s)
	}
	return s
}

// Roman writes a number from 1 to 39 as a list does, in lower case.
func Roman(n int) string {
	return strings.Repeat("x", n/10) + [...]string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"}[n%10]
}
