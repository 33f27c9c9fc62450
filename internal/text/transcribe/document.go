// Package transcribe holds a text beside a table. Import writes the table that the
// text describes, and Audit lists where a table departs from the text.
// docs/import.md describes both.
package transcribe

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/declared"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
)

// File is a document as it is stored.
type File struct {
	Name string
	Data []byte
}

// ReadFile reads a document, up to the limit on its size.
func ReadFile(path string) (File, error) {
	data, err := textfile.Read(path, docfile.MaxSize)
	return File{path, data}, err
}

// Options say which part of a document to read, and how.
type Options struct {
	Clause   string // only this clause and those beneath it
	Machine  string // of the base, if it has several
	Partial  bool   // the document has only the clauses that change
	Original bool   // reject tracked changes
	// Earlier is the import of another version of the text. The same words then get
	// the same names, and other words get other names.
	Earlier *Result
}

// Document is a text in its clauses.
type Document struct {
	Name    string
	Clauses []outline.Clause

	cover   docfile.Cover
	word    bool // lines are the paragraphs of a Word file
	tracked int
	passed  []outline.Remark
	// withdrawn holds the clauses that have procedures only on the other side of
	// the tracked changes. Reading one side alone would take them for unchanged.
	withdrawn map[string]bool
	declared  *declared.Document // once it is needed
}

// NewDocument finds the clauses of a text.
func NewDocument(d docfile.Document) *Document {
	return &Document{Name: d.Name, Clauses: outline.Parse(d.Paragraphs), cover: d.Cover, word: d.Word, tracked: d.Tracked, passed: outline.PassedOver(d)}
}

// Open returns the documents of a file, of which an archive may have several.
// With original, tracked changes are rejected.
func Open(f File, original bool) ([]*Document, error) {
	docs, err := docfile.Read(f.Name, f.Data, docfile.Options{Original: original})
	var all []*Document
	for _, d := range docs {
		all = append(all, NewDocument(d))
	}
	return all, err
}

// Machines lists the document's state machines.
func (d *Document) Machines() []grammar.Extent { return grammar.Machines(d.Clauses) }

// Where names a line of the document.
func (d *Document) Where(line int) string {
	switch {
	case line == 0:
		return d.Name
	case d.word:
		return fmt.Sprintf("%s, paragraph %d", d.Name, line)
	}
	return fmt.Sprintf("%s:%d", d.Name, line)
}

// Declared returns what the document declares outside its procedures.
func (d *Document) Declared() *declared.Document {
	if d.declared != nil {
		return d.declared
	}
	d.declared = declared.Read(d.Clauses)
	for _, name := range tablefile.Builtin() {
		if !slices.ContainsFunc(d.declared.Messages, func(m *declared.Message) bool { return m.Carrier != "" }) {
			break
		}
		if t, err := tablefile.Load(name); err == nil {
			d.declared.LearnCarrier(t)
		}
	}
	return d.declared
}

// choose opens a file, and returns the one document in it that has something to
// say in the clauses to be read.
func choose(f File, base *Base, opts Options) (*Document, error) {
	docs, err := Open(f, opts.Original)
	if err != nil {
		return nil, err
	}
	if opts.Partial && slices.ContainsFunc(docs, func(d *Document) bool { return d.tracked > 0 }) {
		others, err := Open(f, !opts.Original)
		if err != nil {
			return nil, err
		}
		for i, d := range docs {
			d.withdrawn = withProcedures(others[i].Clauses)
			for number := range withProcedures(d.Clauses) {
				delete(d.withdrawn, number)
			}
		}
	}
	if len(docs) == 1 {
		return docs[0], nil
	}
	speaking := func(scope []string) []*Document {
		return slices.DeleteFunc(slices.Clone(docs), func(d *Document) bool { return !d.speaksOf(scope, opts.Partial) })
	}
	found := speaking([]string{opts.clause()})
	if at := speaking(base.homes()); opts.Clause == "" && len(at) > 0 {
		found = at
	}
	if len(found) == 0 {
		found = speaking([]string{""})
		if found = found[:min(1, len(found))]; len(found) == 0 {
			return nil, noProcedures(f.Name, docs...)
		}
	}
	if len(found) > 1 {
		var names []string
		for _, d := range found {
			names = append(names, d.Name)
		}
		return nil, fmt.Errorf("%s: several documents in it have procedures (%s); choose with --clause, or unpack it and name one", f.Name, brief(names))
	}
	return found[0], nil
}

func (o Options) clause() string { return strings.TrimSuffix(strings.TrimSpace(o.Clause), ".") }

func withProcedures(clauses []outline.Clause) map[string]bool {
	numbers := map[string]bool{}
	for _, c := range clauses {
		if len(c.Procedures) > 0 {
			numbers[c.Number] = true
		}
	}
	return numbers
}

func underAny(number string, roots []string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return outline.Under(number, root) })
}

// speaksOf reports whether the text has a procedure beneath some clauses, or
// changes something there.
func (d *Document) speaksOf(scope []string, partial bool) bool {
	for number := range d.withdrawn {
		if underAny(number, scope) {
			return true
		}
	}
	return slices.ContainsFunc(d.Clauses, func(c outline.Clause) bool {
		return underAny(c.Number, scope) && (len(c.Procedures) > 0 || partial && (c.Void || c.State != nil || c.Number != "" && len(c.Stray) > 0))
	})
}

func (d *Document) nothingToRead(scope []string, opts Options) error {
	var numbers []string
	for _, c := range d.Clauses {
		if c.Void && !opts.Partial && underAny(c.Number, scope) && len(withProcedures(d.Clauses)) == 0 {
			return fmt.Errorf(`%s: it has no procedure, but makes clause %s "Void"; if it is a CR, give --like TABLE --partial`, d.Name, c.Number)
		}
		if len(c.Procedures) > 0 && c.Number != "" {
			numbers = append(numbers, c.Number)
		}
	}
	switch where := strings.Join(scope, " or "); {
	case len(numbers) == 0 && d.speaksOf([]string{""}, false):
		return fmt.Errorf("%s: its procedures are under no numbered heading; put each clause's number and title on a line before it", d.Name)
	case len(numbers) == 0:
		return noProcedures(d.Name, d)
	case opts.Clause == "":
		return fmt.Errorf("%s: it changes nothing in clause %s, which the table transcribes; its procedures are in %s. Name another table, or give --clause", d.Name, where, brief(numbers))
	case len(d.Machines()) > 0 && len(numbers) > 100:
		return fmt.Errorf("%s: clause %s has no procedure here; the state machines are:%s", d.Name, where, d.list(d.Machines()))
	default:
		return fmt.Errorf("%s: clause %s has no procedure here; there are some in %s", d.Name, where, brief(numbers))
	}
}

func noProcedures(name string, docs ...*Document) error {
	requirements := 0
	for _, d := range docs {
		for _, c := range d.Clauses {
			requirements += len(c.Stray) + len(c.Procedures)
		}
	}
	what := "this document has no procedures of a state machine"
	if requirements > 0 {
		what = "this text has no procedures of a state machine in numbered steps. Procedures in running prose, as those of NAS and RRC are, and procedures that name no state, are out of scope"
	}
	return fmt.Errorf(`%s: %s. Import reads clauses such as 'When in the "S1: idle" state, upon ..., the client:' `+
		`with a list of "shall" steps. For any other text, write the table yourself; "shall init" starts one`, name, what)
}

// list gives machines a line each, with the titles that tell them apart.
func (d *Document) list(machines []grammar.Extent) string {
	var b strings.Builder
	for _, m := range machines[:min(len(machines), 50)] {
		title := m.Title
		if i := slices.IndexFunc(d.Clauses, func(c outline.Clause) bool { return c.Number != "" && c.Number == outline.Parent(m.Clause) }); i >= 0 {
			title = d.Clauses[i].Title + ": " + title
		}
		fmt.Fprintf(&b, "\n  %-10s %s", m.Clause, strings.TrimSuffix(title, ": "))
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
