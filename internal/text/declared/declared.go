// Package declared reads what a specification declares outside its procedures:
// messages with their layouts, enumerations, timers and counters. It goes by the
// manner of 3GPP's tables, and knows no document's names. Types and layouts are
// in the words of a table.
package declared

import (
	"fmt"
	"slices"
	"time"

	"example.com/shall/internal/text/outline"
)

// Document holds the declarations in the order of the text.
type Document struct {
	Messages []*Message
	Enums    []*Enum
	Records  []*Record
	Timers   []*Timer
	Counters []*Counter
	// Remarks name what was not understood, and where the text contradicts itself.
	Remarks []Remark
}

// Remark is something about a declaration that a reader should know.
type Remark struct {
	Clause, Text string
	// Fault is set when the text is wrong, and not merely beyond a table's words.
	Fault bool
}

// Message is a message and its layout. With neither Header nor RTCP it has no
// codec, and a remark says why.
type Message struct {
	Name   string // short: "ANNOUNCEMENT"
	Title  string
	Also   []string // other titles that the text's tables give it
	Clause string
	Header []byte
	// Carrier is the title of another document's message whose header goes before
	// Header, for as long as that header is not known. See LearnCarrier.
	Carrier string
	RTCP    *RTCP
	Fields  []*Field
}

// RTCP places a message among RTCP APP packets.
type RTCP struct {
	Name    string
	Subtype int
	Ack     bool // the subtype's first bit may ask for an acknowledgement
}

// Field is an information element, or one value or bit of an RTCP field.
type Field struct {
	Name  string // short, in lower camel case
	Title string // of the element or the RTCP field, which several may share
	// Value is the title of its part of an RTCP field: what stands in <>, or a
	// bit's meaning. Bit is that bit's letter.
	Value, Bit string
	Clause     string // that gives its coding
	// Type is as a table writes it. An identifier is a "token"; a reader that finds
	// it compared by order makes it an "ordered token".
	Type     string
	Enum     *Enum   // that Type names
	Record   *Record // of which Type is a list
	Optional bool
	Wire     string
	ID       int // its IEI or field ID, or NoID
	Spare    int // octets after it
	Mask     int
	Unit     time.Duration
}

// NoID is the ID of a field that is known by its place.
const NoID = -1

// Record is a set of fields that a message repeats.
type Record struct {
	Name, Clause string
	Key          string // the name of the field that tells entries apart
	Fields       []*Field
}

// Enum is a table of codes.
type Enum struct {
	Name, Title, Clause string
	Values              []Value
}

// Value is one code.
type Value struct {
	Name, Title string
	Code        int
}

// Timer is a row of a table of timers. A duration is 0 if the text gives none.
type Timer struct {
	Name, Purpose, Clause string
	Default, Maximum      time.Duration
	// Settings are the paths of the leaf nodes, or the names of the elements, that
	// give its value.
	Settings []string
	// Calculation is the clause that computes its value.
	Calculation string
}

// Counter is a row of a table of counters. Limit is 0 if the text gives none.
type Counter struct {
	Name, Purpose, Clause string
	Limit                 int
	Settings              []string
	Timer                 string // whose expiries it counts
}

// Read finds the declarations of a whole document. They stand in Word tables, so
// plain text has none.
func Read(clauses []outline.Clause) *Document {
	r := &reader{clauses: clauses, byNumber: map[string]int{}, enums: map[string]*Enum{}}
	for i, c := range clauses {
		r.byNumber[c.Number] = i
	}
	for _, c := range clauses {
		for _, t := range c.Tables() {
			r.table(c, t)
		}
	}
	nameMessages(r.Messages)
	return &r.Document
}

// Message returns the message with a title, whatever its case and spacing, or nil.
func (d *Document) Message(title string) *Message {
	title = key(title)
	return first(d.Messages, func(m *Message) bool {
		return key(m.Title) == title || slices.ContainsFunc(m.Also, func(s string) bool { return key(s) == title })
	})
}

// Timer returns the timer of a name, or nil.
func (d *Document) Timer(name string) *Timer {
	return first(d.Timers, func(t *Timer) bool { return t.Name == name })
}

// Counter returns the counter of a name, or nil.
func (d *Document) Counter(name string) *Counter {
	return first(d.Counters, func(c *Counter) bool { return c.Name == name })
}

func first[T any](list []*T, is func(*T) bool) *T {
	if i := slices.IndexFunc(list, is); i >= 0 {
		return list[i]
	}
	return nil
}

type reader struct {
	Document
	clauses  []outline.Clause
	byNumber map[string]int
	enums    map[string]*Enum // by clause and title
}

func (r *reader) table(c outline.Clause, t outline.Table) {
	switch g := gridOf(t); {
	case g.has("informationelement", "presence", "format"):
		r.elementTable(c, g)
	case g.has("messagename", "subtype"):
		r.packetTable(c, g)
	case g.column("timer") == 0 && g.column("value") > 0:
		r.timerTable(c, g)
	case g.column("counter") == 0 && g.column("limit") > 0:
		r.counterTable(c, g)
	}
}

// clause returns the clause of a number, or an empty one.
func (r *reader) clause(number string) outline.Clause {
	if i, ok := r.byNumber[number]; ok && number != "" {
		return r.clauses[i]
	}
	return outline.Clause{}
}

// under returns a clause and those beneath it.
func (r *reader) under(number string) []outline.Clause {
	from, ok := r.byNumber[number]
	if !ok {
		return nil
	}
	to := from + 1
	for to < len(r.clauses) && outline.Under(r.clauses[to].Number, number) {
		to++
	}
	return r.clauses[from:to]
}

func (r *reader) remark(clause, format string, args ...any) {
	r.add(Remark{clause, fmt.Sprintf(format, args...), false})
}

func (r *reader) fault(clause, format string, args ...any) {
	r.add(Remark{clause, fmt.Sprintf(format, args...), true})
}

func (r *reader) add(remark Remark) {
	if !slices.Contains(r.Remarks, remark) {
		r.Remarks = append(r.Remarks, remark)
	}
}
