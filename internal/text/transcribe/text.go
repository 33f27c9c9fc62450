package transcribe

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// text is the part of a document that describes one machine.
type text struct {
	name     string
	word     bool // lines are the paragraphs of a Word file
	tracked  int
	clauses  []outline.Clause
	byNumber map[string]*outline.Clause
	// withdrawn holds the clauses that have procedures only on the other side of
	// the tracked changes. Reading one side alone would take them for unchanged.
	withdrawn map[string]bool
	root      string // the clause that holds it all
	atHome    bool   // it is the clause that the base transcribes, or a part of it
	notes     []outline.Remark
}

func (t *text) note(line int, format string, args ...any) {
	t.notes = append(t.notes, outline.Remark{Line: line, Text: fmt.Sprintf(format, args...)})
}

func (t *text) where(line int) string {
	switch {
	case line == 0:
		return t.name
	case t.word:
		return fmt.Sprintf("%s, paragraph %d", t.name, line)
	}
	return fmt.Sprintf("%s:%d", t.name, line)
}

// readText finds the machine to read. Home is the clause of the base, if any.
func readText(f File, opts Options, home string) (*text, error) {
	texts, err := parse(f, opts.Original)
	if err != nil {
		return nil, err
	}
	if opts.Partial && slices.ContainsFunc(texts, func(t *text) bool { return t.tracked > 0 }) {
		others, err := parse(f, !opts.Original)
		if err != nil {
			return nil, err
		}
		for i, t := range texts {
			t.withdrawn = withProcedures(others[i].clauses)
			for number := range withProcedures(t.clauses) {
				delete(t.withdrawn, number)
			}
		}
	}
	scope := opts.Clause
	if scope == "" && (opts.Partial || len(speakingOf(texts, home, opts.Partial)) > 0) {
		scope = home
	}
	found := speakingOf(texts, scope, opts.Partial)
	if len(found) == 0 {
		return nil, nothingToRead(f.Name, texts, scope, opts)
	}
	if len(found) > 1 {
		var names []string
		for _, t := range found {
			names = append(names, t.name)
		}
		return nil, fmt.Errorf("%s: several documents in it have procedures (%s); choose with --clause, or unpack it and name one", f.Name, brief(names))
	}
	t := found[0]
	t.atHome = home != "" && len(speakingOf(found, home, opts.Partial)) > 0 && (outline.Under(scope, home) || outline.Under(home, scope))
	t.narrow(scope, opts.Clause == "")
	if machines := machinesIn(t.clauses); len(machines) > 1 {
		return nil, fmt.Errorf("%s: this describes %d state machines; choose one with --clause:%s", t.name, len(machines), t.list(machines))
	}
	return t, nil
}

func parse(f File, original bool) ([]*text, error) {
	docs, err := docfile.Read(f.Name, f.Data, docfile.Options{Original: original})
	var texts []*text
	for _, d := range docs {
		texts = append(texts, &text{name: d.Name, word: d.Word, tracked: d.Tracked, clauses: outline.Parse(d.Paragraphs), notes: outline.PassedOver(d)})
	}
	return texts, err
}

func withProcedures(clauses []outline.Clause) map[string]bool {
	numbers := map[string]bool{}
	for _, c := range clauses {
		if len(c.Procedures) > 0 {
			numbers[c.Number] = true
		}
	}
	return numbers
}

// speakingOf returns the texts that have a procedure beneath a clause, or that
// change something there.
func speakingOf(texts []*text, scope string, partial bool) []*text {
	return slices.DeleteFunc(slices.Clone(texts), func(t *text) bool {
		for number := range t.withdrawn {
			if outline.Under(number, scope) {
				return false
			}
		}
		return !slices.ContainsFunc(t.clauses, func(c outline.Clause) bool {
			return outline.Under(c.Number, scope) && (len(c.Procedures) > 0 || partial && (c.Void || c.State != nil || c.Number != "" && len(c.Stray) > 0))
		})
	})
}

func nothingToRead(name string, texts []*text, scope string, opts Options) error {
	var numbers []string
	for _, t := range speakingOf(texts, "", true) {
		for _, c := range t.clauses {
			if c.Void && !opts.Partial && outline.Under(c.Number, scope) && len(withProcedures(t.clauses)) == 0 {
				return fmt.Errorf(`%s: it has no procedure, but makes clause %s "Void"; if it is a CR, give --like TABLE --partial`, name, c.Number)
			}
			if len(c.Procedures) > 0 && c.Number != "" {
				numbers = append(numbers, c.Number)
			}
		}
	}
	switch {
	case len(numbers) == 0 && len(speakingOf(texts, "", false)) > 0:
		return fmt.Errorf("%s: its procedures are under no numbered heading; put each clause's number and title on a line before it", name)
	case len(numbers) == 0:
		return noProcedures(name)
	case opts.Clause == "":
		return fmt.Errorf("%s: it changes nothing in clause %s, which the table transcribes; its procedures are in %s. Name another table, or give --clause", name, scope, brief(numbers))
	}
	return fmt.Errorf("%s: clause %s has no procedure here; there are some in %s", name, scope, brief(numbers))
}

func noProcedures(name string) error {
	return fmt.Errorf(`%s: this document has no procedures of a state machine. Import reads clauses such as 'When in the "S1: idle" state, upon ..., the client:' `+
		`with a list of "shall" steps. For any other text, write the table yourself; "shall init" starts one`, name)
}

// hasSteps tells procedures under no heading from a document's front matter.
func hasSteps(c outline.Clause) bool {
	return slices.ContainsFunc(c.Lines(), func(l outline.Line) bool {
		return l.Label != "" && strings.HasPrefix(l.Text, "shall ") || strings.Contains(l.Text, " state, upon ")
	})
}

// narrow keeps the clauses beneath one. Where the user did not ask for that, it
// says what it passes over.
func (t *text) narrow(scope string, tell bool) {
	var passed, cited []string
	line := 0
	t.clauses = slices.DeleteFunc(t.clauses, func(c outline.Clause) bool {
		if c.Number == "" { // it may be a part of the clause, so it is not dropped unseen
			return !tell || !hasSteps(c)
		}
		inside := outline.Under(c.Number, scope)
		if !inside && len(c.Procedures) > 0 {
			if passed = append(passed, c.Number); line == 0 {
				line = c.Line
			}
		}
		return !inside
	})
	if tell && passed != nil {
		t.note(line, "passed over the procedures outside clause %s, which the table transcribes: %s", scope, brief(passed))
	}
	for number := range t.withdrawn {
		if !outline.Under(number, scope) {
			delete(t.withdrawn, number)
		}
	}
	t.byNumber = map[string]*outline.Clause{}
	for i, c := range t.clauses {
		if t.byNumber[c.Number] = &t.clauses[i]; c.Number != "" && (len(c.Procedures) > 0 || c.State != nil) {
			cited = append(cited, c.Number)
		}
	}
	// The root is the outermost heading that holds nothing but this machine.
	t.root = common(cited)
	for up := outline.Parent(t.root); t.byNumber[up] != nil && up != ""; up = outline.Parent(up) {
		t.root = up
	}
}

// machinesIn returns the clause of each state machine: the innermost one that
// holds a set of state definitions and a procedure.
func machinesIn(clauses []outline.Clause) (roots []string) {
	holds := map[string]bool{}
	for number := range withProcedures(clauses) {
		for ; number != ""; number = outline.Parent(number) {
			holds[number] = true
		}
	}
	seen := map[string]bool{"": true}
	for _, c := range clauses {
		if c.State == nil {
			continue
		}
		root := outline.Parent(c.Number)
		for root != "" && !holds[root] {
			root = outline.Parent(root)
		}
		if !seen[root] {
			roots, seen[root] = append(roots, root), true
		}
	}
	return roots
}

// list gives clauses a line each, with the titles that tell them apart.
func (t *text) list(numbers []string) string {
	var b strings.Builder
	for _, number := range numbers[:min(len(numbers), 50)] {
		var titles []string
		for _, n := range []string{outline.Parent(number), number} {
			if c := t.byNumber[n]; c != nil && n != "" {
				titles = append(titles, c.Title)
			}
		}
		fmt.Fprintf(&b, "\n  %-10s %s", number, strings.Join(titles, ": "))
	}
	return b.String()
}

// brief joins the first few of a list.
func brief(list []string) string {
	const shown = 12
	if len(list) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(list[:shown], ", "), len(list)-shown)
	}
	return strings.Join(list, ", ")
}
