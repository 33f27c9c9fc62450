package docfile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// listRef names a level of one of Word's automatic lists.
type listRef struct {
	id    string
	level int    // from 1, or 0 if it is not given
	style string // that gave the id, if one did
}

const listLevels = 9

func listLevel(s string) int {
	n, _ := strconv.Atoi(s)
	return min(max(n, 0), listLevels-1)
}

func (r *listRef) set(name string, a attributes) {
	if name == "numId" {
		r.id = a.get("val")
	} else {
		r.level = listLevel(a.get("val")) + 1
	}
}

func (r listRef) over(under listRef) listRef {
	if r.id == "" {
		r.id, r.style = under.id, under.style
	}
	r.level = cmp.Or(r.level, under.level)
	return r
}

// lists holds word/numbering.xml and counts the items of each list. 3GPP's
// template has numbers typed, but authors' CRs do not always.
type lists struct {
	shapes map[string]*listShape
	byID   map[string]*list
	named  map[string]*listShape // by the list style that each defines

	shape *listShape // those being read
	list  *list
	level int
	open  *levelShape
}

// listShape is an abstract numbering. Word counts by it, so lists that share
// one go on from each other.
type listShape struct {
	levels [listLevels]levelShape
	link   string // the list style that holds the real definition
	value  [listLevels]int
	begun  [listLevels]bool
}

type levelShape struct {
	format, text, style string
	start               int
	keptBy              int // how many of the levels just above do not restart it
	legal               bool
}

type list struct {
	shape   string
	levels  [listLevels]*levelShape // where it overrides the shape's
	start   [listLevels]*int
	entered [listLevels]bool
}

func newLists() *lists {
	return &lists{
		shapes: map[string]*listShape{}, byID: map[string]*list{}, named: map[string]*listShape{},
		shape: &listShape{}, list: &list{}, open: &levelShape{},
	}
}

func (l *lists) start(path []string, a attributes) {
	val := a.get("val")
	number, _ := strconv.Atoi(val)
	switch up(path, 0) {
	case "abstractNum":
		l.shape = &listShape{}
		l.shapes[a.get("abstractNumId")] = l.shape
	case "styleLink":
		l.named[val] = l.shape
	case "numStyleLink":
		l.shape.link = val
	case "num":
		l.list = &list{}
		l.byID[a.get("numId")] = l.list
	case "abstractNumId":
		l.list.shape = val
	case "lvlOverride":
		l.level = listLevel(a.get("ilvl"))
	case "lvl":
		if up(path, 1) == "lvlOverride" {
			l.open = &levelShape{}
			l.list.levels[l.level] = l.open
		} else {
			l.level = listLevel(a.get("ilvl"))
			l.open = &l.shape.levels[l.level]
		}
	case "start":
		l.open.start = number
	case "startOverride":
		l.list.start[l.level] = &number
	case "numFmt":
		l.open.format = val
	case "lvlText":
		l.open.text = strings.ToValidUTF8(val[:min(len(val), 64)], "")
	case "pStyle":
		l.open.style = val
	case "lvlRestart":
		l.open.keptBy = max(l.level-number, 0)
	case "isLgl":
		l.open.legal = a.on()
	}
}

func (*lists) end([]string)           {}
func (*lists) chars([]string, []byte) {}

// next counts an item and returns the label that Word shows before it. It is
// not sure of one in a script or a manner that it does not know.
func (l *lists) next(ref listRef) (label string, sure bool) {
	list := l.byID[ref.id]
	if list == nil || l.shapes[list.shape] == nil {
		return "", true
	}
	shape := l.shapes[list.shape]
	shape = cmp.Or(l.named[shape.link], shape)
	levelOf := func(i int) *levelShape { return cmp.Or(list.levels[i], &shape.levels[i]) }
	at := max(ref.level-1, 0)
	for i := range listLevels {
		if ref.level == 0 && ref.style != "" && levelOf(i).style == ref.style {
			at = i
		}
	}
	for i := range at + 1 {
		switch {
		case list.start[i] != nil && (!list.entered[i] || !shape.begun[i]):
			shape.value[i] = *list.start[i]
		case !shape.begun[i]:
			shape.value[i] = levelOf(i).start
		case i == at:
			shape.value[i]++
		}
		shape.begun[i], list.entered[i] = true, true
	}
	for i := at + 1; i < listLevels; i++ {
		shape.begun[i] = shape.begun[i] && i-at <= levelOf(i).keptBy
	}
	if levelOf(at).format == "bullet" {
		return "-", true
	}
	label, sure = levelOf(at).text, true
	for i := range at + 1 {
		format, mark := levelOf(i).format, "%"+strconv.Itoa(i+1)
		if levelOf(at).legal {
			format = "decimal"
		}
		s, known := numeral(format, shape.value[i])
		label, sure = strings.ReplaceAll(label, mark, s), sure && (known || !strings.Contains(label, mark))
	}
	return label, sure
}

func numeral(format string, n int) (s string, known bool) {
	switch {
	case format == "none":
	case format == "decimalZero":
		s = fmt.Sprintf("%02d", n)
	case strings.HasSuffix(format, "Letter") && n >= 1 && n <= 26*4:
		s = strings.Repeat(string(rune('a'+(n-1)%26)), (n-1)/26+1)
	case strings.HasSuffix(format, "Roman") && n >= 1 && n < 40:
		s = Roman(n)
	default:
		return strconv.Itoa(n), format == "decimal" || format == ""
	}
	if strings.HasPrefix(format, "upper") {
		s = strings.ToUpper(s)
	}
	return s, true
}

// Roman writes a number from 1 to 39 as a list does, in lower case.
func Roman(n int) string {
	return strings.Repeat("x", n/10) + [...]string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"}[n%10]
}
