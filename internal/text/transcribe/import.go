package transcribe

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// Naming says what to call an imported table.
type Naming struct {
	Name string // if empty, a revision keeps its base's name
	File string // where it will be saved, which names any other table
}

// Result is an imported table.
type Result struct {
	YAML    []byte
	Table   *model.Table // a draft, if anything is Unread
	Reading *rd.Reading
	// Tally counts the clause that was asked for, and With the other machines that
	// came into its table.
	Tally
	With    []Tally
	Tracked int // changes that were accepted or rejected
	// Findings lists what is unread.
	Findings []Finding
	Remarks  []Remark
	// Faults are those of the text that the table keeps, with "prevails" or "unused".
	Faults []model.Fault
	// Added, Changed and Removed list clauses, as against the base. They are empty
	// for the text of another clause.
	Added, Changed, Removed []string
}

// Tally says what became of the steps of a clause.
type Tally struct {
	Clause string `json:"clause"`
	rd.Counts
	Clauses int `json:"-"` // those beneath it that have procedures
}

// Import makes a table of the text in a file. Base may be nil.
func Import(f File, base *Base, opts Options, naming Naming) (*Result, error) {
	d, err := choose(f, base, opts)
	if err != nil {
		return nil, err
	}
	return d.Import(base, opts, naming)
}

// Import makes a table of the document. Base may be nil.
func (d *Document) Import(base *Base, opts Options, naming Naming) (*Result, error) {
	if naming.Name != "" && slugOf(naming.Name) != naming.Name {
		return nil, fmt.Errorf("--name %q: use letters, digits, - and _, starting with a letter", naming.Name)
	}
	t, err := d.read(base, opts)
	if err != nil {
		return nil, err
	}
	b := &builder{text: t, res: &Result{Tracked: d.tracked, Reading: t.Reading}, unused: map[*rd.Thing]string{}}
	b.plan()
	root, err := b.settle(naming)
	if err != nil {
		return nil, err
	}
	body := yamltree.Format(root)
	if b.res.YAML = append([]byte(stamp(body)), body...); len(b.res.YAML) > yamltree.MaxBytes {
		return nil, fmt.Errorf("%s: the table would be larger than the limit of %d KiB; choose one machine with --clause", d.Name, yamltree.MaxBytes>>10)
	}
	tally := func(clause, root string) Tally {
		return Tally{clause, t.Count(func(c string) bool { return outline.Under(c, root) }), t.count(root)}
	}
	if b.res.Tally = tally(cmp.Or(t.Clause, t.root), ""); base == nil && len(t.scope) > 1 {
		b.res.Tally = tally(t.Clause, t.Clause)
		for _, other := range t.scope[1:] {
			b.res.With = append(b.res.With, tally(other, other))
		}
	}
	b.res.Findings, b.res.Remarks = t.unread(), t.remarks()
	return b.res, nil
}

const stampStart = "Written by shall import"

// stamp is the first line of a table. Its digest shows whether someone has
// edited the rest since.
func stamp(body []byte) string {
	sum := sha256.Sum256(bytes.ReplaceAll(body, []byte("\r\n"), []byte("\n")))
	return fmt.Sprintf("# %s (%x). Edit freely: import never overwrites an edited table.\n", stampStart, sum[:6])
}

// Unedited reports whether a file is just as Import wrote it.
func Unedited(data []byte) bool {
	first, body, _ := bytes.Cut(data, []byte("\n"))
	return string(bytes.TrimSpace(first))+"\n" == stamp(body)
}

// builder assembles the table's YAML.
type builder struct {
	*text
	res     *Result
	rules   []*planned
	terms   []changedTerm
	used    map[*rd.Thing]bool // by the rules that are written anew
	ordered bool               // some rule compares identifiers by their order
	unused  map[*rd.Thing]string
	orphans []string // notes of the rules that have gone
}

// revises reports whether the text is another version of the base's own clause.
func (b *builder) revises() bool { return b.base != nil && (b.atHome || b.Partial) }

// settle builds the table, and records in it what the loader would refuse: a
// fault of the document must reach the checker or a person, not end the import.
func (b *builder) settle(naming Naming) (root *yamltree.Node, err error) {
	for range 8 {
		root = b.table(naming)
		var t *model.Table
		t, err = tablefile.ResolveLenient(root)
		refused, _ := errors.AsType[diag.List](err)
		switch {
		case err == nil && len(t.Faults) == 0:
			b.res.Table = t
			return root, nil
		case err == nil && b.keepFaults(t), b.refuseRules(refused):
			continue
		case err == nil:
			_, err = tablefile.Resolve(root)
		}
		break
	}
	return nil, fmt.Errorf("%s: the text does not make a valid table; if it describes several machines, choose one with --clause:\n%w", b.Document.Name, err)
}

const (
	neverEntered = "No procedure of the text leads to it."
	neverStarted = "No step of the text starts it."
)

// keepFaults owns up to the faults of the text. It returns false if it has
// nothing new to say.
func (b *builder) keepFaults(t *model.Table) (changed bool) {
	settled := map[*planned]bool{}
	for _, f := range t.Faults {
		switch f.Kind {
		case model.Unreachable, model.NeverStarted:
			kind, why := rd.State, neverEntered
			if f.Kind == model.NeverStarted {
				kind, why = rd.Timer, neverStarted
			}
			for _, m := range b.Reading.Machines {
				if thing := m.First(func(t *rd.Thing) bool { return t.Kind == kind && t.Name == f.Decl.Name }); thing != nil && m.Name == f.Decl.Part.Name && b.unused[thing] == "" {
					b.unused[thing], changed = why, true
					b.note(0, "%s %s is marked unused. %s", kind, thing.Name, why)
				}
			}
		case model.Overlap:
			x, y := b.planned(f.Rules[0].Pos), b.planned(f.Rules[1].Pos)
			if x == nil || y == nil || settled[x] || settled[y] {
				break
			}
			// The one that says more of when it applies is the exception to the other.
			if len(y.rule.If.Split("&&")) > len(x.rule.If.Split("&&")) {
				x, y = y, x
			}
			x.prevails = fmt.Sprintf("The text lets %s apply too, and does not say which goes first.", y.cite())
			settled[x], changed = true, true
			b.note(max(x.rule.Line, y.rule.Line), "%s; the table lets %s prevail", lineNumber.ReplaceAllString(f.Text, ""), x.cite())
		case model.UnsetField: // of a rule that is kept, where the text has added a field
			changed = b.refuseRules(diag.List{{Pos: f.Rules[0].Pos, Message: f.Text}}) || changed
		}
		if !slices.ContainsFunc(b.res.Faults, func(o model.Fault) bool { return o.Text == f.Text }) {
			b.res.Faults = append(b.res.Faults, f)
		}
	}
	b.putExceptionsFirst()
	return changed
}

// putExceptionsFirst moves a rule that prevails behind those that are exceptions to
// it, since of two that prevail the first is taken.
func (b *builder) putExceptionsFirst() {
	for i := len(b.rules) - 1; i >= 0; i-- {
		p := b.rules[i]
		for j := len(b.rules) - 1; j > i && p.prevails != ""; j-- {
			if o := b.rules[j]; o.prevails != "" && o.rule.Rivals(p.rule) && len(o.rule.If.Split("&&")) > len(p.rule.If.Split("&&")) {
				b.rules = slices.Insert(slices.Delete(b.rules, i, i+1), j, p)
				break
			}
		}
	}
}

var lineNumber = regexp.MustCompile(` \(line \d+\)`)

// refuseRules keeps as text the rules that the loader refuses.
func (b *builder) refuseRules(errs diag.List) (changed bool) {
	for _, e := range errs {
		p := b.planned(e.Pos)
		if p == nil || p.kept != nil || p.refused {
			continue
		}
		p.refused, changed = true, true
		for _, s := range b.Sentences {
			if s.Rule == p.rule && s.Step && s.Class != rd.NotRead {
				s.Class, s.Cause, s.Why = rd.NotRead, rd.CauseTable, "no table can hold the procedure as it is read: "+e.Message
				p.rule.Unread = append(p.rule.Unread, rd.Unread{Place: s.Place, Text: s.Text, Cause: s.Cause})
			}
		}
		b.refuse(p.rule, p.rule.Heading, rd.CauseTable, e.Message)
	}
	return changed
}

func (b *builder) table(naming Naming) *yamltree.Node {
	root := mapping().With("format", scalar("1"))
	if b.base != nil {
		root = b.base.tree.With("extends", nil).With("harmless", b.harmless())
		if b.base.Proposal {
			root = root.With("proposal", scalar("true"))
		}
	}
	file := filepath.Base(b.Document.Name)
	if b.Original && b.tracked > 0 {
		file += " (changes rejected)"
	}
	name, note := slugOf(strings.TrimSuffix(filepath.Base(naming.File), filepath.Ext(naming.File))), ""
	switch touched := slices.Concat(b.res.Added, b.res.Changed, b.res.Removed); {
	case b.revises() && len(touched) == 0:
		name = b.base.Name
	case b.revises():
		slices.SortFunc(touched, outline.Compare)
		name, note = b.base.Name, fmt.Sprintf("Revised by import from %s, in %s.", file, brief(touched))
		version := b.base.Source.Version
		if !strings.HasSuffix(version, "revised by "+file) { // or else this is the draft, imported again
			version = strings.TrimPrefix(version+", revised by "+file, ", ")
		}
		root = root.With("source", cmp.Or(root.Get("source"), flow(mapping())).With("version", scalar(version)))
	default:
		if note = "Imported from " + file + "."; b.base != nil {
			note += " All but the rules, and the notes that follow, are from the table " + b.base.Name + "."
		}
		var title *yamltree.Node
		if c := b.byNumber[cmp.Or(b.parts[0].Clause, b.root)]; c != nil && b.root != "" {
			title = optional(c.Title)
		}
		source := flow(mapping()).With("document", scalar(cmp.Or(b.cover.String(), file)))
		root = root.With("title", title).With("source", source.With("clause", number(b.root)))
	}
	// A second import of a draft touches only the clauses that had unread parts.
	again := b.revises() && len(b.base.Unread) > 0 && slices.ContainsFunc(b.base.Notes, func(n string) bool { return strings.HasPrefix(n, "Revised by import from "+file+", ") })
	notes := itemsOf(root.Get("notes"))
	if note != "" && !again {
		notes = append([]*yamltree.Node{scalar(note)}, notes...)
	}
	for _, orphan := range b.orphans {
		notes = append(slices.Clip(notes), scalar(orphan))
	}
	if len(notes) > len(itemsOf(root.Get("notes"))) {
		root = root.With("notes", list(notes...))
	}
	return tidy(b.declarations(root.With("name", scalar(cmp.Or(naming.Name, name, "draft")))))
}

var sections = []string{"format", "name", "title", "source", "proposal", "coverage", "notes", "synonyms", "includes", "types", "records", "messages", "machines", "observers", "properties", "worlds", "harmless"}

// tidy puts the sections in the usual order, with an empty line before each long
// one, and drops the comments that were about the base's own file.
func tidy(root *yamltree.Node) *yamltree.Node {
	root = ordered(root, sections)
	root.Flow = false
	for i, e := range root.Entries {
		key := *e.Key
		key.Gap = slices.Index(sections, key.Text) >= slices.Index(sections, "notes")
		key.Above = slices.DeleteFunc(slices.Clone(key.Above), func(comment string) bool {
			return strings.HasPrefix(comment, stampStart) || strings.HasPrefix(comment, "yaml-language-server:")
		})
		root.Entries[i].Key = &key
	}
	return root
}

var notInName = regexp.MustCompile(`^[^A-Za-z]+|[^A-Za-z0-9_-]+`)

func slugOf(s string) string { return strings.Trim(notInName.ReplaceAllString(s, "-"), "-") }

// harmless keeps the base's excuses for mutants, but for those of rules that change.
func (b *builder) harmless() *yamltree.Node {
	gone := map[string]bool{}
	for _, old := range b.given.chosenRules() {
		if source := b.given.source[old]; !slices.ContainsFunc(b.rules, func(p *planned) bool { return p.kept == old && p.rule.Clause == old.Clause }) {
			gone[source.Cite()], gone[source.Part.Name+" "+source.Cite()], gone[source.Part.Actor().Name+" "+source.Cite()] = true, true, true
		}
	}
	kept := mapping()
	for _, e := range entriesOf(b.base.tree.Get("harmless")) {
		cite, _, _ := strings.Cut(e.Key.Text, ": ")
		if clause, _, _ := strings.Cut(cite, " "); !gone[cite] && !gone[clause] {
			kept.Entries = append(kept.Entries, e)
		}
	}
	return unlessEmpty(kept)
}
