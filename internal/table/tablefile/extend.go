package tablefile

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
)

// maxChain bounds how many tables may build on one another.
const maxChain = 8

// expand parses a table and merges in those that it names. Chain lists the
// files that led here.
func expand(file string, data []byte, chain []string) (*yamltree.Node, error) {
	root, err := yamltree.Parse(file, data)
	if err != nil {
		return nil, err
	}
	if err := checkFormat(root); err != nil {
		return nil, err
	}
	chain = append(slices.Clone(chain), filepath.Clean(file))
	var m merger
	if ref := root.Get("borrows"); ref != nil {
		lender, err := follow(ref, chain)
		if err != nil {
			return nil, err
		}
		root = without(root, "borrows")
		for _, key := range []string{"observers", "properties"} {
			if lender.Get(key) != nil {
				root = with(root, key, m.overlay(lender.Get(key), root.Get(key), nil))
			}
		}
	}
	if ref := root.Get("extends"); ref != nil {
		base, err := follow(ref, chain)
		if err != nil {
			return nil, err
		}
		if root.Get("name") == nil {
			m.Fail(root, `a table needs "name", also when it extends another`)
		}
		root = m.overlay(without(base, "proposal", "harmless"), root, m.section)
	}
	return root, m.Errs.Err()
}

func checkFormat(root *yamltree.Node) error {
	switch v := root.Get("format"); {
	case root.Kind != yamltree.Map:
		return diag.Error{Pos: root.Pos, Message: `this is not a table: it should be a YAML mapping that starts with "format: 1" (shall import reads clause text)`}
	case v == nil:
		return diag.Error{Pos: root.Pos, Message: `a table needs "format: 1"`}
	case v.Text != strconv.Itoa(Format):
		return diag.Error{Pos: v.Pos, Message: "format " + strconv.Quote(v.Text) + " is not one that this shall reads; write 1, or get a newer shall"}
	}
	return nil
}

func follow(ref *yamltree.Node, chain []string) (*yamltree.Node, error) {
	if ref.Text == "" {
		return nil, diag.Error{Pos: ref.Pos, Message: "expected the name of a built-in table, or a path"}
	}
	file, data, err := find(ref.Text, filepath.Dir(ref.Pos.File))
	switch {
	case err != nil:
	case slices.Contains(chain, filepath.Clean(file)):
		err = errors.New(ref.Text + " leads back to this table; remove the loop")
	case len(chain) >= maxChain:
		err = errors.New("tables build on one another deeper than the limit of " + strconv.Itoa(maxChain))
	default:
		return expand(file, data, chain)
	}
	return nil, diag.Error{Pos: ref.Pos, Message: err.Error()}
}

type merger struct{ yamltree.Reader }

// combine merges the two values that a key has.
type combine func(key string, base, change *yamltree.Node) *yamltree.Node

// overlay returns base with the keys of change. Where both have a key, both
// decides; nil lets change win.
func (m *merger) overlay(base, change *yamltree.Node, both combine) *yamltree.Node {
	if change == nil {
		return base
	}
	merged := &yamltree.Node{Kind: yamltree.Map, Pos: change.Pos, Entries: slices.Clone(m.Entries(base))}
	for _, e := range m.Entries(change) {
		i := slices.IndexFunc(merged.Entries, func(b yamltree.Entry) bool { return b.Key.Text == e.Key.Text })
		if i < 0 {
			merged.Entries = append(merged.Entries, e)
			continue
		}
		if both != nil {
			e.Value = both(e.Key.Text, merged.Entries[i].Value, e.Value)
		}
		merged.Entries[i] = e
	}
	return merged
}

func (m *merger) section(key string, base, change *yamltree.Node) *yamltree.Node {
	switch key {
	case "notes", "synonyms":
		return &yamltree.Node{Kind: yamltree.List, Pos: change.Pos, Items: slices.Concat(m.Items(base), m.Items(change))}
	case "source", "includes", "types", "records", "messages", "observers", "properties":
		return m.overlay(base, change, nil)
	case "worlds":
		return m.overlay(base, change, func(_ string, b, c *yamltree.Node) *yamltree.Node { return m.overlay(b, c, nil) })
	case "machines":
		return m.overlay(base, change, m.machine)
	}
	return change
}

func (m *merger) machine(_ string, base, change *yamltree.Node) *yamltree.Node {
	rules := m.rules(m.Items(base.Get("rules")), change)
	merged := m.overlay(base, without(change, "rules", "replace", "remove"), func(_ string, b, c *yamltree.Node) *yamltree.Node {
		if b.Kind != yamltree.Map {
			return c
		}
		return m.overlay(b, c, nil)
	})
	return with(merged, "rules", &yamltree.Node{Kind: yamltree.List, Pos: change.Pos, Items: rules})
}

// rules applies a machine's remove, replace and rules to those of its base, a
// whole clause at a time, as a CR does.
func (m *merger) rules(base []*yamltree.Node, change *yamltree.Node) []*yamltree.Node {
	clause := func(rule *yamltree.Node) string { return m.Text(rule.Get("clause")) }
	var known []string
	for _, rule := range base {
		known = append(known, clause(rule))
	}
	known = slices.Compact(known)
	changed := map[string][]*yamltree.Node{}
	note := func(at *yamltree.Node, c string, rules ...*yamltree.Node) {
		if !slices.Contains(known, c) {
			m.Fail(at, "the base table has no clause %q%s", c, diag.Suggest(c, known))
		}
		changed[c] = append(changed[c], rules...)
	}
	for _, n := range m.Items(change.Get("remove")) {
		note(n, m.Text(n))
	}
	for _, rule := range m.Items(change.Get("replace")) {
		note(rule, clause(rule), rule)
	}
	var rules []*yamltree.Node
	for _, rule := range base {
		if instead, ok := changed[clause(rule)]; ok {
			rules, changed[clause(rule)] = append(rules, instead...), nil
		} else {
			rules = append(rules, rule)
		}
	}
	for _, rule := range m.Items(change.Get("rules")) {
		if slices.Contains(known, clause(rule)) {
			m.Fail(rule, `the base table already has clause %s; put its rules under "replace"`, clause(rule))
		}
		rules = append(rules, rule)
	}
	return rules
}

func without(n *yamltree.Node, keys ...string) *yamltree.Node {
	c := *n
	c.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(e yamltree.Entry) bool { return slices.Contains(keys, e.Key.Text) })
	return &c
}

func with(n *yamltree.Node, key string, value *yamltree.Node) *yamltree.Node {
	c := without(n, key)
	c.Entries = append(c.Entries, yamltree.Entry{Key: &yamltree.Node{Pos: value.Pos, Text: key}, Value: value})
	return c
}
