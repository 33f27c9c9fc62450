package transcribe

import (
	"slices"
	"strconv"

	"example.com/shall/internal/base/yamltree"
)

// This file makes YAML values. Nil is a key that is left out.

func scalar(text string) *yamltree.Node { return &yamltree.Node{Text: text} }

func optional(text string) *yamltree.Node {
	if text == "" {
		return nil
	}
	return scalar(text)
}

// number makes a clause number, in quotes if other programs would read 6.10 as 6.1.
func number(text string) *yamltree.Node {
	n := optional(text)
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		n.Quoted = true
	}
	return n
}

func mapping() *yamltree.Node { return &yamltree.Node{Kind: yamltree.Map} }

func list(items ...*yamltree.Node) *yamltree.Node {
	return &yamltree.Node{Kind: yamltree.List, Items: items}
}

func flow(n *yamltree.Node) *yamltree.Node {
	n.Flow = true
	return n
}

func unlessEmpty(n *yamltree.Node) *yamltree.Node {
	if len(n.Items)+len(n.Entries) == 0 {
		return nil
	}
	return n
}

// itemsOf returns the items of a list that may be written as its one item.
func itemsOf(n *yamltree.Node) []*yamltree.Node {
	var r yamltree.Reader
	return r.Items(n)
}

// entriesOf returns declarations, which may be written as a list of names.
func entriesOf(n *yamltree.Node) []yamltree.Entry {
	if n == nil {
		return nil
	}
	entries := slices.Clone(n.Entries)
	for _, item := range n.Items {
		entries = append(entries, yamltree.Entry{Key: item, Value: scalar("")})
	}
	return entries
}

// ordered returns a copy of a mapping with its keys in a given order.
func ordered(n *yamltree.Node, keys []string) *yamltree.Node {
	c := *n
	c.Entries = slices.SortedStableFunc(slices.Values(n.Entries), func(a, b yamltree.Entry) int {
		return slices.Index(keys, a.Key.Text) - slices.Index(keys, b.Key.Text)
	})
	return &c
}

// amended changes one key of a declaration, whose short form is the value of
// the key short.
func amended(body *yamltree.Node, short, key string, value *yamltree.Node) *yamltree.Node {
	if body.Kind == yamltree.Scalar {
		body = flow(mapping()).With(short, optional(body.Text))
	}
	switch body = body.With(key, value); {
	case len(body.Entries) == 0:
		return scalar("")
	case len(body.Entries) == 1 && body.Get(short) != nil:
		return body.Get(short)
	}
	return body
}

// texts makes one text, or a list of several.
func texts(all []string, brackets bool) *yamltree.Node {
	if len(all) <= 1 {
		return optional(first(all))
	}
	n := list()
	for _, text := range all {
		n.Items = append(n.Items, scalar(text))
	}
	n.Flow = brackets
	return n
}

// phrases makes phrases of wordings.
func phrases(wordings []string) *yamltree.Node {
	var all []string
	for _, w := range wordings {
		all = append(all, literal(w))
	}
	return texts(all, true)
}

// visit calls do on n and on all that is in it.
func visit(n *yamltree.Node, do func(*yamltree.Node)) {
	do(n)
	for _, item := range n.Items {
		visit(item, do)
	}
	for _, e := range n.Entries {
		visit(e.Key, do)
		visit(e.Value, do)
	}
}

// clone copies n and all that is in it.
func clone(n *yamltree.Node) *yamltree.Node {
	c := *n
	c.Items, c.Entries = nil, nil
	for _, item := range n.Items {
		c.Items = append(c.Items, clone(item))
	}
	for _, e := range n.Entries {
		c.Entries = append(c.Entries, yamltree.Entry{Key: clone(e.Key), Value: clone(e.Value)})
	}
	return &c
}
