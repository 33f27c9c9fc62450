// Package grammar reads the procedures of a text. It knows the noun phrases,
// conditions and actions of 3GPP's manner, and resolves them against what the
// document declares, or a table does. Every word of a step is accounted for: by
// a step of the table, or by the effect, question or value that stands for those
// very words. Otherwise the step is unread.
package grammar

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

// Limits on what is read. What passes them is unread.
const (
	MaxSentence = 1500 // bytes in a step or an opening sentence
	MaxDepth    = 8    // steps within steps
	maxEffort   = 20_000
)

// Unnumbered stands for the clause of text that is under no heading.
const Unnumbered = "unnumbered"

type (
	word    = wordpattern.Word
	words   = wordpattern.Words
	pattern = wordpattern.Pattern
)

var must = wordpattern.Must

// Part is a machine, with as much of its text as there is.
type Part struct {
	// Machine holds what a table declares for it, if anything. Read adds to it.
	Machine *rd.Thing
	Clause  string
	Clauses []outline.Clause
	// Within gives the states in which a clause applies, for a text that lacks the
	// heading that says so. It may be nil.
	Within func(clause string) []*rd.Thing
}

// Vocabulary is what is declared before the procedures are read.
type Vocabulary struct {
	Synonyms [][]string
	// Shared holds messages, records and enumerations, and the timers and counters
	// that are no machine's yet.
	Shared []*rd.Thing
	// Strict is set for a finished table. It accepts only its own names for states,
	// timers and fields.
	Strict bool
}

// part is a machine in the course of its reading.
type part struct {
	Part
	subjects
	titles  [][]string // the words of each name that the text has for it
	defined bool       // headings define its states
	// mute holds the words that its names have or lack at will, as "floor".
	mute map[string]bool
}

type reader struct {
	*rd.Reading
	lexicon
	strict bool
	parts  []*part
	m      *part // in hand
	// pass counts the times through the text. The first two only find declarations,
	// so that the order of the clauses does not matter.
	pass         int
	calculations map[string]*calculation
	scope
}

const lastPass = 2

// scope is what the procedure in hand has said so far.
type scope struct {
	rule     *rd.Rule
	lists    [][]outline.Step // of conditions, which stand in a sentence as one word each
	built    []*rd.Thing      // the messages that a step on the way here has generated
	unsent   []*rd.Thing      // those that any step has, and none has sent
	building *rd.Thing        // the message whose fields are being set
	depth    int
	sentence
}

// sentence is what is known of the sentence in hand.
type sentence struct {
	at      rd.Place
	cause   rd.Cause
	why     string // the best explanation so far of why it cannot be read
	pending []rd.Remark
	about   []*rd.Step // what a condition without a subject is about
	effort  int
}

// Read reads the machines of one table. It fails only on a malformed phrase.
func Read(parts []Part, v Vocabulary) (*rd.Reading, error) {
	r := &reader{Reading: &rd.Reading{}, strict: v.Strict}
	r.start(v.Synonyms)
	for _, t := range v.Shared {
		r.share(t)
	}
	for _, p := range parts {
		r.m = &part{Part: p}
		r.parts, r.Machines = append(r.parts, r.m), append(r.Machines, p.Machine)
		r.discover()
	}
	if err := r.checkPhrases(); err != nil {
		return nil, err
	}
	declaring := slices.Clone(r.Remarks)
	for r.pass = range lastPass + 1 {
		r.Rules, r.Sentences, r.Mentions, r.Remarks = nil, nil, nil, declaring
		r.Unhandled, r.calculations = map[*rd.Thing]map[rd.Kind]string{}, map[string]*calculation{}
		for _, r.m = range r.parts {
			r.Unhandled[r.m.Machine] = map[rd.Kind]string{}
			for _, c := range r.m.Clauses {
				r.calculation(c)
			}
		}
		for _, r.m = range r.parts {
			seen := map[string]bool{}
			for _, c := range r.m.Clauses {
				r.clause(c, seen[c.Number])
				seen[c.Number] = seen[c.Number] || len(c.Procedures) > 0 || c.Void
			}
		}
		r.noteUses()
	}
	r.finish()
	return r.Reading, nil
}

func (r *reader) clause(c outline.Clause, repeated bool) {
	number := cmp.Or(c.Number, Unnumbered)
	for _, remark := range c.Remarks {
		r.Remarks = append(r.Remarks, rd.Remark{Place: rd.Place{Clause: number, Line: remark.Line}, Slip: rd.Numbering, Text: remark.Text})
	}
	var doubts []rd.Unread
	doubt := func(s outline.Step) {
		doubts = append(doubts, rd.Unread{Place: rd.Place{Clause: number, Number: s.Number, Line: s.Line}, Text: s.Text, Cause: rd.CauseLayout, Why: s.Doubt})
	}
	switch {
	case c.Number == "" && len(c.Procedures) > 0:
		doubt(outline.Step{Line: c.Line, Doubt: "no numbered heading says which clause this is"})
	case c.Number != "" && repeated && (len(c.Procedures) > 0 || c.Void):
		doubt(outline.Step{Line: c.Line, Text: c.Title, Doubt: "the document has this clause twice"})
	}
	first := len(r.Rules)
	procedures := c.Procedures
	if r.calculations[c.Number] != nil {
		procedures, c.Stray = nil, nil
	}
	for len(procedures) > 0 {
		n := 1
		for n < len(procedures) && procedures[n].Continues {
			n++
		}
		if n == 1 && r.isDescription(c, procedures[0]) {
			r.passOver(c, procedures[0].Opening)
		} else {
			r.procedure(c, procedures[:n], r.Rules[first:])
		}
		procedures = procedures[n:]
	}
	for _, s := range c.Stray {
		if !r.stray(c, s, r.Rules[first:]) {
			doubt(s)
		}
	}
	if len(doubts) > 0 && first == len(r.Rules) {
		r.Rules = append(r.Rules, &rd.Rule{Place: rd.Place{Clause: number, Line: c.Line}, Heading: c.Title, Machine: r.m.Machine})
	}
	for _, u := range doubts {
		r.rule = r.Rules[first]
		r.rule.Unread = append(r.rule.Unread, u)
		r.Sentences = append(r.Sentences, &rd.Sentence{Place: u.Place, Machine: r.m.Machine, Text: u.Text, Class: rd.NotRead, Cause: u.Cause, Why: u.Why, Rule: r.rule})
	}
}

// begin takes a sentence in hand. It is unread until it is settled.
func (r *reader) begin(clause string, s outline.Step, isStep bool) *rd.Sentence {
	r.sentence = sentence{at: rd.Place{Clause: clause, Number: s.Number, Line: s.Line}}
	said := &rd.Sentence{Place: r.at, Machine: r.m.Machine, Text: s.Text, Step: isStep, Class: rd.NotRead, Rule: r.rule}
	r.Sentences = append(r.Sentences, said)
	switch {
	case s.Doubt != "":
		r.explain(rd.CauseLayout, "%s", s.Doubt)
	case len(s.Text) > MaxSentence:
		r.explain(rd.CauseLayout, "the sentence is longer than the limit of %d bytes", MaxSentence)
	}
	return said
}

// settle records what became of the sentence in hand.
func (r *reader) settle(s *rd.Sentence, class rd.Class) {
	if s.Class = class; class == rd.NotRead {
		r.explain(rd.CauseStep, "it concerns a timer, state, stored value or message, and no form of step that import knows covers all of it")
		s.Cause, s.Why = r.cause, r.why
		return
	}
	for _, remark := range r.pending {
		if !slices.Contains(r.Remarks[max(0, len(r.Remarks)-len(r.pending)):], remark) {
			r.Remarks = append(r.Remarks, remark)
		}
	}
	r.pending = nil
}

// explain records why the sentence in hand may fail, unless a reason is known.
func (r *reader) explain(cause rd.Cause, format string, args ...any) {
	if r.why == "" {
		r.cause, r.why = cause, fmt.Sprintf(format, args...)
	}
}

// remark notes something about the sentence in hand, if it comes to be read.
func (r *reader) remark(slip rd.Slip, format string, args ...any) {
	r.pending = append(r.pending, rd.Remark{Place: r.at, Slip: slip, Text: fmt.Sprintf(format, args...)})
}

// note keeps in the rule what no step can say.
func (r *reader) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(r.rule.Notes, text) {
		r.rule.Notes = append(r.rule.Notes, text)
	}
}

// tired reports whether the sentence has had all the tries that one may.
func (r *reader) tired() bool {
	if r.effort++; r.effort == maxEffort {
		r.cause, r.why = rd.CauseLayout, "the sentence can be divided in too many ways"
	}
	return r.effort >= maxEffort
}

// receives returns the messages that the rule in hand is about.
func (r *reader) receives() []*rd.Thing { return r.triggers(rd.Message) }

func (r *reader) triggers(kind rd.Kind) (all []*rd.Thing) {
	for _, t := range r.rule.Upon {
		if t.Kind == kind {
			all = append(all, t.Thing)
		}
	}
	return all
}

func first[T any](list []T) (none T) {
	if len(list) == 0 {
		return none
	}
	return list[0]
}

// only returns the one item of a list that has no other.
func only[T any](list []T) (none T) {
	if len(list) != 1 {
		return none
	}
	return list[0]
}
