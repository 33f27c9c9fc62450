// Package transcribe holds a text beside a table. Import writes the table that the
// text describes, and Audit lists where a table departs from the text.
// docs/import.md describes both.
package transcribe

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
)

// Base is a table that gives the vocabulary, and all but the rules.
type Base struct {
	*model.Table
	tree *yamltree.Node
}

// LoadBase reads a table, which may be a draft, by name or path.
func LoadBase(arg string) (*Base, error) {
	tree, err := tablefile.Tree(arg)
	if err != nil {
		return nil, err
	}
	t, err := tablefile.Resolve(tree)
	if err != nil {
		return nil, err
	}
	return &Base{t, tree}, nil
}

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
}

// Remark is something about the document that a person should know.
type Remark struct {
	Where string `json:"where"` // as "file:line"
	Text  string `json:"text"`
}

func (r Remark) String() string { return r.Where + ": " + r.Text }

// comparison is a text that has been read, with its rules paired with the base's.
type comparison struct {
	Options
	*text
	base    *Base          // nil for a draft
	machine *model.Machine // of base, or an empty one
	read    *grammar.Result
	pairs   map[*grammar.Rule]pair
}

func compare(f File, base *Base, opts Options) (*comparison, error) {
	c := &comparison{Options: opts, base: base, machine: &model.Machine{}}
	c.Clause = strings.TrimSuffix(strings.TrimSpace(c.Clause), ".")
	var t *model.Table
	var m *model.Machine
	var err error
	if base == nil && (opts.Partial || opts.Machine != "") {
		return nil, errors.New("--partial and --machine need --like TABLE, the table that the document changes")
	} else if base != nil {
		t = base.Table
	}
	if c.text, err = readText(f, c.Options, homeOf(t)); err != nil {
		return nil, err
	}
	if base != nil {
		if m, err = c.chooseMachine(); err != nil {
			return nil, err
		}
		c.machine = m
	}
	if c.read, err = grammar.Read(c.clauses, t, m); err != nil {
		return nil, err
	}
	procedure := func(r *grammar.Rule) bool { return len(r.In) > 0 || r.Upon.Name() != "" }
	if len(c.read.Machine.States) == 0 || !c.Partial && !c.atHome && !slices.ContainsFunc(c.read.Rules, procedure) {
		return nil, noProcedures(c.name)
	}
	c.notes = append(c.notes, c.read.Remarks...)
	c.doubtKept()
	c.pairs = pairRules(c.machine, slices.DeleteFunc(slices.Clone(c.machine.Rules), func(r *model.Rule) bool { return !c.covers(r.Clause) }), c.read.Rules)
	c.compareReferences()
	return c, nil
}

// homeOf returns the clause that a table transcribes, or "".
func homeOf(t *model.Table) string {
	if t == nil {
		return ""
	}
	var cited []string
	for _, m := range t.Machines {
		for _, r := range m.Rules {
			cited = append(cited, r.Clause)
		}
	}
	if !slices.ContainsFunc(cited, func(c string) bool { return !outline.Under(c, t.Source.Clause) }) && t.Source.Clause != "" {
		return t.Source.Clause
	}
	return outline.Parent(common(cited))
}

// common returns the innermost clause that holds all of them.
func common(clauses []string) (root string) {
	for i, c := range clauses {
		if i == 0 {
			root = c
		}
		root = outline.Common(root, c)
	}
	return root
}

// chooseMachine takes the one machine whose rules cite the text's clauses.
func (c *comparison) chooseMachine() (*model.Machine, error) {
	machines := c.base.Machines
	if c.Machine != "" {
		if m := model.Find(machines, c.Machine); m != nil {
			return m, nil
		}
		return nil, fmt.Errorf("--machine: %s has no machine %q%s", c.base.Name, c.Machine, diag.Suggest(c.Machine, model.Names(machines)))
	}
	if len(machines) > 1 {
		machines = slices.DeleteFunc(slices.Clone(machines), func(m *model.Machine) bool {
			return !slices.ContainsFunc(m.Rules, func(r *model.Rule) bool { return c.byNumber[r.Clause] != nil })
		})
	}
	if len(machines) != 1 {
		return nil, fmt.Errorf("%s has several machines; say which one the text describes with --machine (%s), and where with --clause",
			c.base.Name, strings.Join(model.Names(c.base.Machines), ", "))
	}
	return machines[0], nil
}

// covers reports whether the text speaks for a clause, so that the base's rules
// for it give way.
func (c *comparison) covers(clause string) bool {
	if !c.Partial {
		// --clause may pick a part of the table's own clause.
		return !c.atHome || outline.Under(clause, c.Clause)
	}
	if own := c.byNumber[clause]; own != nil && len(own.Procedures) > 0 || c.withdrawn[clause] {
		return true
	}
	for ; clause != ""; clause = outline.Parent(clause) {
		if own := c.byNumber[clause]; own != nil && own.Void {
			return true
		}
	}
	return false
}

// doubtKept speaks up where a partial text shows a clause of the base without
// its procedure. A bare heading is context; anything else may be a change.
func (c *comparison) doubtKept() {
	seen := map[string]bool{}
	for _, r := range c.machine.Rules {
		own := c.byNumber[r.Clause]
		if own == nil || c.covers(r.Clause) || seen[r.Clause] || len(own.Stray) > 0 {
			continue
		}
		if seen[r.Clause] = true; own.Empty {
			c.note(own.Line, "clause %s has only its heading here, so its rules are kept", r.Clause)
			continue
		}
		at := grammar.Place{Clause: r.Clause, Line: own.Line}
		c.read.Rules = append(c.read.Rules, &grammar.Rule{Place: at, Heading: own.Title, Unread: []grammar.Unread{
			{Place: at, Text: own.Title, Why: `the table has rules for this clause, but its text here is neither a procedure nor "Void"`},
		}})
	}
}

// remarks returns the notes in the text's order.
func (c *comparison) remarks() (all []Remark) {
	slices.SortStableFunc(c.notes, func(a, b outline.Remark) int { return cmp.Compare(a.Line, b.Line) })
	for _, n := range slices.Compact(c.notes) {
		all = append(all, Remark{c.where(n.Line), n.Text})
	}
	return all
}
