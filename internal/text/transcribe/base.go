package transcribe

import (
	"slices"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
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

// own returns the machines whose rules stand in the table itself.
func (b *Base) own() []*model.Machine {
	return slices.DeleteFunc(b.Parts(), func(m *model.Machine) bool { return m.Included != "" })
}

// homes returns the clauses that the table transcribes. A nil table has none.
func (b *Base) homes() (homes []string) {
	if b == nil {
		return nil
	}
	var all []string
	for _, m := range b.own() {
		if all = append(all, cited(m)...); m.Whole != nil && homeOf(m) != "" {
			homes = append(homes, homeOf(m))
		}
	}
	switch {
	case len(homes) > 1:
		return homes
	case b.Source.Clause != "" && !slices.ContainsFunc(all, func(c string) bool { return !outline.Under(c, b.Source.Clause) }):
		return []string{b.Source.Clause}
	case outline.Parent(common(all)) != "":
		return []string{outline.Parent(common(all))}
	}
	return nil
}

func homeOf(m *model.Machine) string { return outline.Parent(common(cited(m))) }

// cited lists the clauses of a machine's rules, but for those that the table adds.
func cited(m *model.Machine) (clauses []string) {
	for _, r := range m.Rules {
		if !isAdded(r) {
			clauses = append(clauses, r.Clause)
		}
	}
	return clauses
}

const addsRule = "adds rule"

func isAdded(r *model.Rule) bool {
	return slices.ContainsFunc(r.Readings, func(reading model.Reading) bool { return reading.What == addsRule })
}
