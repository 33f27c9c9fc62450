// Package grammar turns the procedures of a text into rules. It knows the
// grammar of 3GPP's procedures and takes all vocabulary from a table. A sentence
// is read only if every word of it is accounted for; otherwise it is kept as
// unread, with its place and the reason.
package grammar

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/wordpattern"
)

// Limits on what is read. What passes them is reported as unread.
const (
	MaxSentence = 1000 // bytes in a step or an opening sentence
	MaxBranches = 64   // conditions in one procedure, and rules from it
)

// Place is where something stands in the text.
type Place struct {
	Clause string
	Number string // of the step; empty for the opening sentence and other text
	Line   int
}

func (p Place) String() string {
	if p.Number == "" {
		return "clause " + p.Clause
	}
	return "clause " + p.Clause + " step " + p.Number
}

// Unread is a piece of text that was not understood.
type Unread struct {
	Place
	Text, Why string
	// Failed is set on the branch that is taken when Text, a condition, is false.
	Failed bool
}

// Origin is the text that something was read from.
type Origin struct {
	Place Place
	Cites []string // the clauses and documents that it refers to
}

// Step is a step with its origin.
type Step struct {
	model.Step
	Origin
	Origins []Origin // of each of Fields; the step's place for one that the text leaves out
	Why     string   // it is unread
}

// Rule is one branch of a procedure. Its trigger has no name if it is unread.
type Rule struct {
	Place
	Heading string
	Branch  string // the number of the last "if" or "otherwise" that it takes
	In      []*model.State
	Upon    model.Trigger
	If      *model.Expr
	Unread  []Unread // besides the steps that are
	Steps   []Step
	Enter   *model.State
	Entered Place
	// Note is set when steps follow the change of state, which a table puts last.
	Note string
}

// Result is what a text says.
type Result struct {
	// Machine and Messages hold the table's declarations and, after them, those
	// that the text adds. Machine.Unhandled is the text's own.
	Machine  *model.Machine
	Messages []*model.Message
	Rules    []*Rule
	Defined  map[string]Place // where the text defines each state, by name
	Remarks  []outline.Remark
}

// Unread lists all that was not understood, once each, in the text's order.
func (res *Result) Unread() []Unread {
	var all []Unread
	seen := map[Unread]bool{}
	add := func(u Unread) {
		if u.Failed = false; !seen[u] {
			all, seen[u] = append(all, u), true
		}
	}
	for _, r := range res.Rules {
		for _, u := range r.Unread {
			add(u)
		}
		for _, s := range r.Steps {
			if s.Kind == model.Unread {
				add(Unread{Place: s.Place, Text: s.Text, Why: s.Why})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Unread) int { return a.Line - b.Line })
	return all
}

// The reasons for which most of a draft is unread.
const (
	unknownStep      = "no phrase of the table, and no form of step that import knows, covers all of it"
	unknownField     = "the table has no phrase for this field or its value"
	unknownCondition = "the condition is not one that the table's phrases can express"
	partOfUnread     = "it is part of a step that is unread"
)

// Commonplace reports whether a reason says no more than that the words are unknown.
func Commonplace(why string) bool {
	return why == unknownStep || why == unknownField || why == unknownCondition || why == partOfUnread
}

// Unnumbered stands for the clause of text that is under no heading.
const Unnumbered = "unnumbered"

// reader holds the vocabulary and the procedure in hand.
type reader struct {
	Result
	vocabulary
	draft bool // there is no table, so the text declares messages and inputs too
	// unfinished is set for a draft and for a table that is still one. They take in
	// what is sure of a step even if the rest is not, and the slips of a long text.
	unfinished bool

	rule *Rule           // as far as the opening sentence gives it
	also []model.Trigger // its triggers besides rule.Upon
	why  string          // the best explanation so far of why a sentence cannot be read
}

// Read reads clauses in the vocabulary of a machine of a table, or with none if
// both are nil. It fails only on a malformed phrase.
func Read(clauses []outline.Clause, t *model.Table, m *model.Machine) (*Result, error) {
	r := &reader{Result: Result{Defined: map[string]Place{}}, draft: t == nil, unfinished: t == nil || len(t.Unread) > 0}
	if r.draft {
		t, m = &model.Table{}, &model.Machine{Decl: model.Decl{Name: "ue"}}
	}
	own := *m
	own.States, own.Timers, own.Vars, own.Inputs = slices.Clone(m.States), slices.Clone(m.Timers), slices.Clone(m.Vars), slices.Clone(m.Inputs)
	own.Rules, own.Unhandled = nil, [3]string{}
	r.Machine, r.Messages = &own, slices.Clone(t.Messages)
	r.synonyms = wordpattern.NewSynonyms(t.Synonyms)
	r.defineStates(clauses)
	if err := r.learn(t, r.Machine); err != nil {
		return nil, err
	}
	r.discover(clauses)
	seen := map[string]bool{}
	for _, c := range clauses {
		r.clause(c, seen[c.Number])
		seen[c.Number] = seen[c.Number] || len(c.Procedures) > 0 || c.Void
	}
	return &r.Result, nil
}

func (r *reader) clause(c outline.Clause, repeated bool) {
	for _, remark := range c.Remarks {
		r.remark(Place{Clause: c.Number, Line: remark.Line}, "%s", remark.Text)
	}
	var doubts []Unread
	switch {
	case c.Number == "":
		if c.Number = Unnumbered; len(c.Procedures) > 0 {
			doubts = append(doubts, Unread{Place: Place{c.Number, "", c.Line}, Why: "no numbered heading says which clause this is"})
		}
	case repeated && (len(c.Procedures) > 0 || c.Void):
		doubts = append(doubts, Unread{Place: Place{c.Number, "", c.Line}, Text: c.Title, Why: "the document has this clause twice"})
	}
	for _, s := range c.Stray {
		doubts = append(doubts, Unread{Place: Place{c.Number, s.Number, s.Line}, Text: s.Text, Why: s.Doubt})
	}
	first := len(r.Rules)
	for _, p := range c.Procedures {
		r.rule = &Rule{Place: Place{Clause: c.Number, Line: p.Opening.Line}, Heading: c.Title}
		if !r.errorHandling(p) {
			r.Rules = append(r.Rules, r.branches(r.list(r.opening(p, c.Within)))...)
		}
	}
	if len(doubts) > 0 {
		if first == len(r.Rules) {
			r.Rules = append(r.Rules, &Rule{Place: Place{Clause: c.Number, Line: c.Line}, Heading: c.Title})
		}
		r.Rules[first].Unread = slices.Concat(r.Rules[first].Unread, doubts)
	}
}

func (r *reader) remark(at Place, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if at.Clause != "" {
		text = at.String() + ": " + text
	}
	r.Remarks = append(r.Remarks, outline.Remark{Line: at.Line, Text: text})
}

// explain records why the sentence in hand may fail, unless a reason is known.
func (r *reader) explain(format string, args ...any) {
	if r.why == "" {
		r.why = fmt.Sprintf(format, args...)
	}
}

// reason returns the recorded reason, or else a general one, and forgets it.
func (r *reader) reason(general string) string {
	r.explain("%s", general)
	why := r.why
	r.why = ""
	return why
}

var (
	citation = wordpattern.Must("[according to rules and procedures] [as] (specified|described|defined) [specified|described] in|according to|in accordance with|as per")
	section  = wordpattern.Must("clause|subclause|section|annex")
	standard = wordpattern.Must("[3gpp] (ts|tr)|[ietf] rfc")
)

// words splits a sentence and takes out its references, such as "as described in
// clause 4.1". They say where the details of a step are,
// and a table has no place for those.
func (r *reader) words(text string) (ws wordpattern.Words, cites []string) {
	all := r.synonyms.Split(text)
	ws = all[:0]
	for len(all) > 0 {
		if target, ok := citation.Cut(all); ok {
			if n := referenceLength(target); n > 0 {
				cites, all = append(cites, plainReference(target[:n].Text())), target[n:]
				continue
			}
		}
		ws, all = append(ws, all[0]), all[1:]
	}
	return ws, cites
}

var referenceNoise = regexp.MustCompile(`(?i)\bsub-?|\b(?:3GPP|IETF) | ?\[[^]]*\]`)

// plainReference drops what differs between editions that mean the same place.
func plainReference(text string) string { return referenceNoise.ReplaceAllString(text, "") }

func referenceLength(ws wordpattern.Words) (n int) {
	for rest := ws; ; {
		after, ok := section.Cut(rest)
		if !ok {
			after, ok = standard.Cut(rest)
		}
		if !ok || len(after) == 0 || len(after[0].Key) > 1 && !strings.ContainsAny(after[0].Key, ".0123456789") {
			return n
		}
		if rest = after[1:]; len(rest) >= 3 && rest[0].Key == "[" && rest[2].Key == "]" {
			rest = rest[3:]
		}
		n = len(ws) - len(rest)
		if len(rest) > 0 && (rest[0].Key == "in" || rest[0].Key == "of") {
			rest = rest[1:]
		}
	}
}
