package tablefile

import (
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

type node = yamltree.Node

// resolver builds a model from a tree. It carries on after an error, so the
// model may have holes until Errs is known to be empty.
type resolver struct {
	yamltree.Reader
	t       *model.Table
	lenient bool     // faults go to Table.Faults, and are not errors
	chain   []string // the files that include this one
	// holes are the machines with a rule that could not be read. Checks of a
	// machine as a whole would only echo that error.
	holes map[*model.Machine]bool
	// faulty are the rules with any error.
	faulty   map[*model.Rule]bool
	terms    map[*model.Term]*term
	included map[string][]*model.Machine
	odd      []string // the names that Go's syntax would not take as one, longest first
}

// newResolver starts on a table, which is empty or else complete.
func newResolver(t *model.Table) *resolver {
	r := &resolver{
		t: t, holes: map[*model.Machine]bool{}, faulty: map[*model.Rule]bool{},
		terms: map[*model.Term]*term{}, included: map[string][]*model.Machine{},
	}
	r.noteNames(t)
	return r
}

// Resolve turns a tree from Tree into a model, which may be a draft.
func Resolve(root *yamltree.Node) (*model.Table, error) {
	return newResolver(&model.Table{}).table(root)
}

// ResolveLenient is Resolve, but lists a table's Faults instead of refusing it.
func ResolveLenient(root *yamltree.Node) (*model.Table, error) {
	r := newResolver(&model.Table{})
	r.lenient = true
	return r.table(root)
}

func (r *resolver) fault(f model.Fault, advice string) {
	if r.lenient {
		r.t.Faults = append(r.t.Faults, f)
	} else {
		r.Errs.Add(f.Pos, "%s; %s", f.Text, advice)
	}
}

func (r *resolver) table(root *yamltree.Node) (*model.Table, error) {
	t := r.t
	r.Keys(root, "a table", "format!", "name!", "title", "source", "extends", "borrows", "proposal", "notes", "synonyms",
		"includes", "coverage", "types", "records", "messages", "machines!", "observers", "properties", "worlds", "harmless")
	t.Decl = model.Decl{Name: r.Text(root.Get("name")), Title: r.Text(root.Get("title")), Pos: root.Pos}
	if t.Name != "" {
		r.checkName(root.Get("name"), slug)
	}
	source := root.Get("source")
	r.Keys(source, "source", "document", "version", "clause")
	t.Source = model.Source{Document: r.Text(source.Get("document")), Version: r.Text(source.Get("version")), Clause: r.Text(source.Get("clause"))}
	t.Extends = r.Text(root.Get("extends"))
	t.Proposal = t.Extends != ""
	if n := root.Get("proposal"); n != nil {
		t.Proposal = r.Bool(n)
	}
	t.Notes = r.Texts(root.Get("notes"))
	for _, group := range r.Items(root.Get("synonyms")) {
		t.Synonyms = append(t.Synonyms, r.Texts(group))
	}
	if r.includes(root); len(r.Errs) > 0 && root.Get("includes") != nil {
		return nil, r.Errs.Err()
	}
	r.enums(root.Get("types"))
	r.records(root.Get("records"))
	r.messages(root.Get("messages"))
	bodies := r.machines(root.Get("machines"))
	if len(t.Machines) == 0 {
		return nil, r.Errs.Err()
	}
	r.observers(root.Get("observers"))
	for _, m := range t.Parts() {
		r.rules(m, bodies[m].Get("rules"))
	}
	for _, m := range t.Machines {
		r.connect(m, bodies[m].Get("connect"))
		join(m)
	}
	r.coverage(root.Get("coverage"))
	r.properties(root.Get("properties"))
	r.unusedTerms()
	r.worlds(root.Get("worlds"))
	t.Harmless = map[string]string{}
	for _, e := range r.Entries(root.Get("harmless")) {
		if t.Harmless[e.Key.Text] = r.Text(e.Value); e.Value.Text == "" {
			r.Fail(e.Key, "give the reason why this mutant is harmless")
		}
	}
	if len(t.Unread) == 0 || r.lenient {
		r.lint(!strings.HasPrefix(root.Pos.File, builtinPrefix))
	}
	if err := r.Errs.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

// spelling is a rule for names.
type spelling struct {
	pattern *regexp.Regexp
	advice  string
}

var (
	identifier = spelling{regexp.MustCompile(`^[0-9]*[A-Za-z][A-Za-z0-9_]*(-[A-Za-z0-9_]+)*$`), "letters, digits, _ and single hyphens"}
	words      = spelling{regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*( [A-Za-z0-9_-]+)*$`), "words of letters, digits, - and _, starting with a letter"}
	slug       = spelling{regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`), "letters, digits, - and _, starting with a letter"}
	reserved   = []string{"self", "sender", "state", "handled", "none", "true", "false", "otherwise"}
)

func (r *resolver) checkName(n *node, s spelling) {
	switch {
	case !s.pattern.MatchString(n.Text):
		r.Fail(n, "%q cannot be a name here; use %s", n.Text, s.advice)
	case s == identifier && (token.IsKeyword(n.Text) || slices.Contains(reserved, n.Text)):
		r.Fail(n, "%q is a reserved word; choose another name", n.Text)
	case s == identifier && number.MatchString(n.Text):
		r.Fail(n, "%q would be read as a number or a duration; choose another name", n.Text)
	}
	if s == identifier {
		r.noteName(n.Text)
	}
}

// coverage reads whether a state or a rule must be reached in each world, or in some.
func (r *resolver) coverage(n *node) {
	switch r.Text(n) {
	case "":
		r.t.Pooled = slices.ContainsFunc(r.t.Machines, func(m *model.Machine) bool { return m.Parts != nil || m.Arms != nil })
	case "table":
		r.t.Pooled = true
	case "world":
	default:
		r.Fail(n, `coverage is "table" or "world"`)
	}
}

// declare reads what all declarations share. A value that is plain text is
// short for a mapping with only the first key; the mapping is returned.
func (r *resolver) declare(e yamltree.Entry, index int, s spelling, what string, keys ...string) (model.Decl, *node) {
	r.checkName(e.Key, s)
	body := e.Value
	if body.Kind == yamltree.Scalar && body.Text != "" {
		first := keys[0]
		if first[len(first)-1] == '!' {
			first = first[:len(first)-1]
		}
		body = with(&node{Kind: yamltree.Map, Pos: body.Pos}, first, body)
	}
	r.Keys(body, what+" "+e.Key.Text, keys...)
	d := model.Decl{Name: e.Key.Text, Index: index, Pos: e.Key.Pos, Phrases: r.Texts(body.Get("phrases"))}
	for _, key := range []string{"title", "purpose", "meaning"} {
		d.Title += r.Text(body.Get(key))
	}
	return d, body
}

// declareIn is declare for something of a machine's.
func (r *resolver) declareIn(m *model.Machine, e yamltree.Entry, index int, s spelling, what string, keys ...string) (model.Decl, *node) {
	d, body := r.declare(e, index, s, what, append(keys, "phrases")...)
	d.Part = m
	return d, body
}

// lookupAll resolves a name or a list of names.
func lookupAll[T model.Named](r *resolver, n *node, what string, list []T) []T {
	var found []T
	var seen []string
	for _, item := range r.Items(n) {
		before := len(r.Errs)
		t := model.Lookup(&r.Errs, item.Pos, what, r.Text(item), list)
		switch {
		case len(r.Errs) > before:
		case slices.Contains(seen, item.Text):
			r.Fail(item, "%s %s is listed twice; remove one", what, item.Text)
		default:
			found, seen = append(found, t), append(seen, item.Text)
		}
	}
	return found
}

func (r *resolver) intern(text string) model.Value {
	if text == "" {
		return 0
	}
	if !slices.Contains(r.t.Texts, text) {
		r.t.Texts = append(r.t.Texts, text)
	}
	return model.Value(slices.Index(r.t.Texts, text) + 1)
}
