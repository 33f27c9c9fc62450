package tablefile

import (
	"go/token"
	"regexp"
	"slices"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

type node = yamltree.Node

// resolver builds a model from a tree. It carries on after an error, so the
// model may have holes until Errs is known to be empty.
type resolver struct {
	yamltree.Reader
	t *model.Table
	// holes are the machines with a rule that could not be read. Checks of a
	// machine as a whole would only echo that error.
	holes map[*model.Machine]bool
	// faulty are the rules with any error.
	faulty map[*model.Rule]bool
}

// Resolve turns a tree from Tree into a model, which may be a draft.
func Resolve(root *yamltree.Node) (*model.Table, error) {
	r := &resolver{t: &model.Table{}, holes: map[*model.Machine]bool{}, faulty: map[*model.Rule]bool{}}
	t := r.t
	r.Keys(root, "a table", "format!", "name!", "title", "source", "extends", "borrows", "proposal", "notes", "synonyms",
		"types", "messages", "machines!", "observers", "properties", "worlds", "harmless")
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
	r.enums(root.Get("types"))
	r.messages(root.Get("messages"))
	machines := r.Entries(root.Get("machines"))
	if n := root.Get("machines"); n != nil && n.Kind == yamltree.Map && len(machines) == 0 {
		r.Fail(n, "a table needs at least one machine")
	}
	for _, e := range machines {
		r.machine(e)
	}
	if len(t.Machines) == 0 {
		return nil, r.Errs.Err()
	}
	r.observers(root.Get("observers"))
	for i, e := range machines {
		r.rules(t.Machines[i], e.Value.Get("rules"))
	}
	r.properties(root.Get("properties"))
	r.worlds(root.Get("worlds"))
	t.Harmless = map[string]string{}
	for _, e := range r.Entries(root.Get("harmless")) {
		if t.Harmless[e.Key.Text] = r.Text(e.Value); e.Value.Text == "" {
			r.Fail(e.Key, "give the reason why this mutant is harmless")
		}
	}
	if len(t.Unread) == 0 {
		r.lint()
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
	identifier = spelling{regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`), "letters, digits and _"}
	words      = spelling{regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*( [A-Za-z0-9_-]+)*$`), "words of letters, digits, - and _"}
	slug       = spelling{regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`), "letters, digits, - and _"}
	reserved   = []string{"self", "sender", "state", "handled", "none", "true", "false", "otherwise"}
)

func (r *resolver) checkName(n *node, s spelling) {
	switch {
	case !s.pattern.MatchString(n.Text):
		r.Fail(n, "%q cannot be a name here; use %s, starting with a letter", n.Text, s.advice)
	case s == identifier && (token.IsKeyword(n.Text) || slices.Contains(reserved, n.Text)):
		r.Fail(n, "%q is a reserved word; choose another name", n.Text)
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
