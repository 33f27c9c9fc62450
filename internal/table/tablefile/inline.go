package tablefile

import (
	"slices"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// World reads a world that is written outside its table, as in a scenario. The
// world may bring texts of its own, so it comes with a copy of the table that
// has them.
func World(t *model.Table, name string, n *yamltree.Node) (*model.Table, *model.World, error) {
	wider := *t
	wider.Texts, wider.Worlds = slices.Clone(t.Texts), nil
	r := newResolver(&wider)
	r.worlds(with(&node{Kind: yamltree.Map, Pos: n.Pos}, name, n))
	w := wider.Worlds[0]
	wider.Worlds = t.Worlds
	return &wider, w, r.Errs.Err()
}
