package transcribe

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/outline"
)

// Naming says what to call an imported table.
type Naming struct {
	Name string // if empty, a revision keeps its base's name
	File string // where it will be saved, which names any other table
}

// Result is an imported table.
type Result struct {
	YAML  []byte
	Table *model.Table // a draft, if anything is Unread
	// Clauses and Steps count what the text has.
	Clauses, Steps int
	Tracked        int // changes that were accepted or rejected
	Unread         []Finding
	Remarks        []Remark
	// Added, Changed and Removed list clauses, as against the base. They are empty
	// for the text of another clause.
	Added, Changed, Removed []string
}

// Import makes a table of a text. Base may be nil, which gives a draft.
func Import(f File, base *Base, opts Options, naming Naming) (*Result, error) {
	c, err := compare(f, base, opts)
	if err != nil {
		return nil, err
	}
	if naming.Name != "" && slugOf(naming.Name) != naming.Name {
		return nil, fmt.Errorf("--name %q: use letters, digits, - and _, starting with a letter", naming.Name)
	}
	b := &builder{comparison: c, Result: &Result{Tracked: c.tracked, Unread: c.unread()}, unused: map[string]string{}}
	b.Clauses, b.Steps = c.count()
	b.planRules()
	b.tally()
	root, err := b.settle(naming)
	if err != nil {
		return nil, err
	}
	body := yamltree.Format(root)
	if b.YAML = append([]byte(stamp(body)), body...); len(b.YAML) > yamltree.MaxBytes {
		return nil, fmt.Errorf("%s: the table would be larger than the limit of %d KiB; choose one machine with --clause", c.name, yamltree.MaxBytes>>10)
	}
	b.Remarks = c.remarks()
	return b.Result, nil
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
	*comparison
	*Result
	rules  []*planned
	unused map[string]string // by "state NAME" or "timer NAME", why no rule uses it
}

// revises reports whether the text is another version of the base's own clause.
func (b *builder) revises() bool { return b.base != nil && (b.atHome || b.Partial) }

// settle builds the table, and records in it what the loader would refuse: a
// fault of the document must reach the checker or a person, not end the import.
func (b *builder) settle(naming Naming) (*yamltree.Node, error) {
	root := b.table(naming)
	t, err := tablefile.Resolve(root)
	if faults, ok := errors.AsType[diag.List](err); ok {
		b.excuse(root, faults)
		root = b.table(naming)
		t, err = tablefile.Resolve(root)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: the text does not make a valid table; if it describes several machines, choose one with --clause:\n%w", b.name, err)
	}
	b.Table = t
	return root, nil
}

func (b *builder) excuse(root *yamltree.Node, faults diag.List) {
	byPlace := map[diag.Pos]string{}
	for _, f := range faults {
		byPlace[f.Pos] = f.Message
	}
	machine := root.Get("machines").Get(b.read.Machine.Name)
	for _, d := range [][3]string{{"states", "state", neverEntered}, {"timers", "timer", neverStarted}} {
		for _, e := range entriesOf(machine.Get(d[0])) {
			if byPlace[e.Key.Pos] != "" {
				b.unused[d[1]+" "+e.Key.Text] = d[2]
				b.note(0, "%s %s is marked unused. %s", d[1], e.Key.Text, d[2])
			}
		}
	}
	for i, node := range itemsOf(machine.Get("rules")) {
		if message := byPlace[node.Pos]; message != "" {
			why, _, _ := strings.Cut(lineNumber.ReplaceAllString(message, ""), "; make their")
			r := b.rules[i]
			r.fault = why
			b.Unread = append(b.Unread, Finding{Kind: Unread, Where: b.where(r.line()), Clause: r.clause(), Message: why})
		}
	}
}

var lineNumber = regexp.MustCompile(` \(line \d+\)`)

func (b *builder) table(naming Naming) *yamltree.Node {
	root := mapping().With("format", scalar("1"))
	if b.base != nil {
		root = b.base.tree.With("extends", nil).With("harmless", b.harmless())
		if b.base.Proposal {
			root = root.With("proposal", scalar("true"))
		}
	}
	file := filepath.Base(b.name)
	if b.Original && b.tracked > 0 {
		file += " (changes rejected)"
	}
	name, note := slugOf(strings.TrimSuffix(filepath.Base(naming.File), filepath.Ext(naming.File))), ""
	switch touched := slices.Concat(b.Added, b.Changed, b.Removed); {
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
		if c := b.byNumber[b.root]; c != nil && b.root != "" {
			title = optional(c.Title)
		}
		root = root.With("title", title).With("source", flow(mapping()).With("document", scalar(file)).With("clause", number(b.root)))
	}
	// A second import of a draft touches only the clauses that had unread parts.
	again := b.revises() && len(b.base.Unread) > 0 && slices.ContainsFunc(b.base.Notes, func(n string) bool { return strings.HasPrefix(n, "Revised by import from "+file+", ") })
	if note != "" && !again {
		root = root.With("notes", list(append([]*yamltree.Node{scalar(note)}, itemsOf(root.Get("notes"))...)...))
	}
	root = root.With("name", scalar(cmp.Or(naming.Name, name, "draft")))
	if b.base == nil {
		root = root.With("messages", b.messages())
	}
	machines := cmp.Or(root.Get("machines"), mapping())
	root = root.With("machines", machines.With(b.read.Machine.Name, b.machineNode(machines.Get(b.read.Machine.Name))))
	return tidy(root)
}

var sections = []string{"format", "name", "title", "source", "proposal", "notes", "synonyms", "types", "messages", "machines", "observers", "properties", "worlds", "harmless"}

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
	prefix := ""
	if len(b.base.Machines) > 1 {
		prefix = b.machine.Name + " "
	}
	cites := map[string]string{}
	for _, old := range b.machine.Rules {
		cites[prefix+old.Cite()] = ""
	}
	for _, r := range b.rules {
		if r.now == nil || r.same(r.now) {
			cites[prefix+r.old.Cite()] = prefix + (&model.Rule{Clause: r.clause(), Case: r.label}).Cite()
		}
	}
	kept := mapping()
	for _, e := range entriesOf(b.base.tree.Get("harmless")) {
		key := *e.Key
		cite, mutant, _ := strings.Cut(key.Text, ": ")
		if now, ours := cites[cite]; now != "" {
			key.Text = now + ": " + mutant
		} else if ours {
			continue
		}
		kept.Entries = append(kept.Entries, yamltree.Entry{Key: &key, Value: e.Value})
	}
	return unlessEmpty(kept)
}

// tally lists the clauses that differ from the base's.
func (b *builder) tally() {
	if !b.revises() {
		return
	}
	before, after, differs := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, old := range b.machine.Rules {
		before[old.Clause]++
	}
	for _, r := range b.rules {
		after[r.clause()]++
		differs[r.clause()] = differs[r.clause()] || r.now != nil && (!r.same(r.now) || r.old.Clause != r.now.Clause)
	}
	for kind, now := range b.unhandled() {
		before[b.machine.Unhandled[kind]]++
		after[now]++
	}
	all := maps.Clone(before)
	maps.Copy(all, after)
	delete(all, "")
	for _, clause := range slices.SortedFunc(maps.Keys(all), outline.Compare) {
		switch {
		case before[clause] == 0:
			b.Added = append(b.Added, clause)
		case after[clause] == 0:
			b.Removed = append(b.Removed, clause)
		case differs[clause] || before[clause] != after[clause]:
			b.Changed = append(b.Changed, clause)
		}
	}
	if !b.Partial && 2*len(b.Removed) > len(before) {
		b.note(0, "the document lacks most of the table's clauses; if it is a CR, add --partial to keep them")
	}
}
