package revision

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/lint"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/transcribe"
)

// Extent is the clauses of the machines that make one table.
type Extent struct {
	Clause, Title string
	With          []string
}

func (e Extent) roots() []string { return append([]string{e.Clause}, e.With...) }

func (e Extent) holds(clause string) bool {
	return clause != "" && slices.ContainsFunc(e.roots(), func(root string) bool { return outline.Under(clause, root) })
}

func (e Extent) overlaps(other Extent) bool {
	return other.Clause == "" || slices.ContainsFunc(other.roots(), e.holds) || slices.ContainsFunc(e.roots(), other.holds)
}

// Heading gives the clauses and the title.
func (e Extent) Heading() string { return strings.Join(e.roots(), " and ") + " " + e.Title }

// Reading is a machine as import reads it.
type Reading struct {
	Table  *model.Table
	Counts reading.Counts
	// Sentences are the steps and openings, by the Line of their paragraph.
	Sentences map[int][]Sentence
	Faults    []Fault

	result *transcribe.Result
}

// Tally words the counts.
func (r *Reading) Tally() string {
	c := r.Counts
	return fmt.Sprintf("%d steps: %d read, %d delegated to the host, %d unread", c.Steps, c.Read, c.Delegated, c.Unread)
}

// Sentence is what import makes of a step: the table's words, or why it has none.
type Sentence struct {
	Says, Why string
	Unread    bool
}

// Fault is something wrong with a text.
type Fault = lint.Finding

var place = regexp.MustCompile(`\b\d+(?:\.\w+)+|\bsteps? \w+[.)]?(?: \w{1,4}[.)])*`)

// gist is the fault's words without the places that they cite.
func gist(f Fault) string { return place.ReplaceAllString(f.Text, "") }

// text is one version of a specification.
type text struct {
	*transcribe.Document
	doc     docfile.Document
	extents []Extent
}

func newText(doc docfile.Document) *text {
	t := &text{Document: transcribe.NewDocument(doc), doc: doc}
	titles := map[string]string{}
	for _, c := range t.Clauses {
		titles[c.Number] = c.Title
	}
	for _, m := range t.Machines() {
		e, parent := Extent{m.Clause, m.Title, m.With}, titles[outline.Parent(m.Clause)]
		if n := len(t.extents); n > 0 && slices.Contains(t.extents[n-1].With, m.Clause) {
			continue
		}
		if m.With != nil { // neither's own title says what they make together
			e.Title = cmp.Or(parent, e.Title)
		} else if parent != "" && strings.Count(e.Title, " ") < 3 { // "Basic call control"
			e.Title = parent + ": " + e.Title
		}
		t.extents = append(t.extents, e)
	}
	return t
}

func isTabular(p docfile.Paragraph) bool { return p.Kind == docfile.Cell || p.Kind == docfile.Listing }

// read imports a machine. What an earlier version has too gets the same names.
func (t *text) read(e Extent, earlier *Reading) (*Reading, error) {
	opts := transcribe.Options{Clause: e.Clause}
	if earlier != nil {
		opts.Earlier = earlier.result
	}
	res, err := t.Import(nil, opts, transcribe.Naming{Name: "clause-" + strings.ReplaceAll(e.Clause, ".", "-")})
	if err != nil {
		return nil, err
	}
	r := &Reading{Table: res.Table, Counts: res.Reading.Count(e.holds), Sentences: map[int][]Sentence{}, result: res}
	for _, s := range res.Reading.Sentences {
		if s.Line > 0 {
			r.Sentences[s.Line] = append(r.Sentences[s.Line], Sentence{s.Says(), s.Why, s.Class == reading.NotRead})
		}
	}
	return r, nil
}

// examine finds the faults of a machine that was read from this text, if it was.
func (t *text) examine(r *Reading) {
	if r != nil {
		r.Faults = lint.Machine(t.Document, r.result)
	}
}

// revise returns a built-in table with a machine's changed clauses as this text has
// them. Given the earlier text, it also takes the defaults and limits that have
// changed since.
func (t *text) revise(base *transcribe.Base, m *Machine, earlier *text) (*model.Table, error) {
	root, err := tablefile.Tree(base.Name)
	if m.Text != nil {
		var res *transcribe.Result
		opts := transcribe.Options{Clause: base.Source.Clause, Partial: true}
		if res, err = transcribe.NewDocument(t.excerpt(m, earlier != nil)).Import(base, opts, transcribe.Naming{}); err == nil {
			root, err = yamltree.Parse(base.Name, res.YAML)
		}
	}
	if err != nil {
		return nil, err
	}
	if earlier == nil {
		return tablefile.Resolve(root)
	}
	set := func(section, name, key string, from *yamltree.Node) {
		for _, e := range root.Get("machines").Entries {
			if own := e.Value.Get(section).Get(name); own.Get(key) != nil && from.Get(key) != nil {
				machine := e.Value.With(section, e.Value.Get(section).With(name, own.With(key, from.Get(key))))
				root = root.With("machines", root.Get("machines").With(e.Key.Text, machine))
			}
		}
	}
	for _, now := range t.Declared().Timers {
		if old := earlier.Declared().Timer(now.Name); old != nil && old.Default != now.Default {
			set("timers", now.Name, "default", now.YAML())
			set("timers", now.Name, "maximum", now.YAML())
		}
	}
	for _, now := range t.Declared().Counters {
		if old := earlier.Declared().Counter(now.Name); old != nil && old.Limit != now.Limit {
			set("counters", now.Name, "limit", now.YAML())
		}
	}
	return tablefile.Resolve(root)
}
