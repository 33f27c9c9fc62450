package scenario

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

type node = yamltree.Node

// ownWorld names a world that a scenario lays out itself.
const ownWorld = "custom"

// maxBound limits "calls" and "in flight".
const maxBound = 1000

// reader builds a Scenario. It carries on after an error, so that a user sees
// them all.
type reader struct {
	yamltree.Reader
	w *world.World
}

// Parse reads a scenario for a table. File names it in errors.
func Parse(t *model.Table, file string, data []byte) (*Scenario, error) {
	root, err := yamltree.Parse(file, data)
	if err != nil {
		return nil, err
	}
	r := &reader{}
	if format := root.Get("format"); format != nil && format.Text != strconv.Itoa(Format) {
		r.Fail(format, "this shall reads scenarios of format %d, not %q; a later format needs a later shall", Format, format.Text)
		return nil, r.Errs.Err()
	}
	if root.Get("machines") != nil {
		r.Fail(root, "this is a table, not a scenario; name the table first and the scenario second")
		return nil, r.Errs.Err()
	}
	r.Keys(root, "a scenario", "format!", "title", "table", "world", "ues", "calls", "in flight", "properties", "config", "timers", "manual", "steps!")
	s := &Scenario{
		Name:  strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)),
		Title: r.Text(root.Get("title")), Table: r.Text(root.Get("table")), manual: r.Bool(root.Get("manual")),
	}
	if r.world(t, root); r.w == nil {
		return nil, r.Errs.Err()
	}
	s.World, s.start, s.durations = r.w, r.start(root.Get("config")), r.durations(root.Get("timers"))
	s.steps = r.steps(root.Get("steps"), false)
	if err := r.Errs.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// adopt records what another package found wrong with a node.
func (r *reader) adopt(n *node, err error) {
	if list, ok := errors.AsType[diag.List](err); ok {
		r.Errs = append(r.Errs, list...)
	} else if err != nil {
		r.Fail(n, "%v", err)
	}
}

// names resolves a name, a list of them, or "none".
func names[T model.Named](r *reader, n *node, what string, list []T) []string {
	found := []string{}
	for _, item := range r.list(n) {
		model.Lookup(&r.Errs, item.Pos, what, r.Text(item), list)
		found = append(found, item.Text)
	}
	return found
}

// list is Items, with "none" for the empty list.
func (r *reader) list(n *node) []*node {
	if n != nil && n.Text == "none" {
		return nil
	}
	return r.Items(n)
}

func (r *reader) actorNames() []string {
	names := make([]string, len(r.w.Members))
	for i, m := range r.w.Members {
		names[i] = m.Name
	}
	return names
}

func (r *reader) actor(pos diag.Pos, name string) *world.Member {
	m := r.w.Member(name)
	if m == nil {
		r.Errs.Add(pos, "unknown actor %q%s", name, diag.Suggest(name, r.actorNames()))
	}
	return m
}

func (r *reader) world(t *model.Table, root *node) {
	spec, n := t.Worlds[0], root.Get("world")
	switch {
	case n != nil && n.Kind == yamltree.Map:
		var err error
		if t, spec, err = tablefile.World(t, ownWorld, n); err != nil {
			r.adopt(n, err)
			return
		}
	case n != nil:
		if spec = model.Lookup(&r.Errs, n.Pos, "world", r.Text(n), t.Worlds); spec == nil {
			return
		}
	}
	opt := world.Options{
		UEs: r.Int(root.Get("ues"), 1, model.MaxActors), Calls: r.Int(root.Get("calls"), 1, maxBound), InFlight: r.Int(root.Get("in flight"), 1, maxBound),
	}
	if n := root.Get("properties"); n != nil {
		chosen := names(r, n, "property", t.Properties)
		opt.Properties = slices.DeleteFunc(slices.Clone(t.Properties), func(p *model.Property) bool { return !slices.Contains(chosen, p.Name) })
	}
	w, err := world.New(t, spec, opt)
	if ues := root.Get("ues"); ues != nil {
		root = ues
	}
	r.adopt(root, err)
	r.w = w
}

// usual returns an actor's config where the scenario says nothing: what the
// world fixes, else the table's default, else the first value.
func usual(m *world.Member) map[*model.Var]model.Value {
	config := maps.Clone(m.Config)
	for _, v := range m.Free {
		if v.Initial == nil && v.Type.Kind == model.Enumerated {
			config[v] = 1
		}
	}
	return config
}

func (r *reader) start(n *node) *world.State {
	s := &world.State{Links: make([][]world.Packet, len(r.w.Links))}
	for _, e := range r.Entries(n) {
		r.actor(e.Key.Pos, e.Key.Text)
	}
	for _, m := range r.w.Members {
		config := usual(m)
		for _, e := range r.Entries(n.Get(m.Name)) {
			if v := model.Lookup(&r.Errs, e.Key.Pos, "config", e.Key.Text, m.Machine.VarsOf(model.Config)); v != nil {
				config[v] = r.value(v.Type, e.Value)
			}
		}
		s.Nodes = append(s.Nodes, m.Start(config))
	}
	return s
}

// durations reads TIMER and ACTOR.TIMER keys. The second kind wins.
func (r *reader) durations(n *node) map[timer]time.Duration {
	all, own := map[timer]time.Duration{}, map[timer]time.Duration{}
	for _, e := range r.Entries(n) {
		into, members, name := all, r.w.Members, e.Key.Text
		if who, rest, ok := strings.Cut(name, "."); ok {
			m := r.actor(e.Key.Pos, who)
			if m == nil {
				continue
			}
			into, members, name = own, []*world.Member{m}, rest
		}
		var known []*model.Timer
		for _, m := range members {
			for _, t := range m.Machine.Timers {
				if model.Find(known, t.Name) == nil {
					known = append(known, t)
				}
				if t.Name == name {
					into[timer{m.Index, t}] = r.duration(e.Value)
				}
			}
		}
		model.Lookup(&r.Errs, e.Key.Pos, "timer", name, known)
	}
	maps.Copy(all, own)
	return all
}

// maxDuration keeps the clock far from overflow.
const maxDuration = 100_000 * time.Hour

func (r *reader) duration(n *node) time.Duration {
	d := r.Duration(n)
	if d > maxDuration {
		r.Fail(n, "%s is longer than the limit of %.0f hours", n.Text, maxDuration.Hours())
	}
	return d
}
