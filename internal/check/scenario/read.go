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
	r.Keys(root, "a scenario", "format!", "title", "table", "world", "ues", "calls", "in flight", "properties", "delay",
		"peers", "config", "start", "timers", "clock", "manual", "steps!")
	s := &Scenario{
		Name:  strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)),
		Title: r.Text(root.Get("title")), Table: r.Text(root.Get("table")), manual: r.Bool(root.Get("manual")),
	}
	if r.world(t, root); r.w == nil {
		return nil, r.Errs.Err()
	}
	s.World, s.start = r.w, r.start(root.Get("config"), root.Get("start"))
	s.durations, s.clocks = r.durations(root.Get("timers")), r.clocks(root.Get("clock"))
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
		every(r, item.Pos, what, r.Text(item), list)
		found = append(found, item.Text)
	}
	return found
}

// every returns the things with a path, or with a name in any of an actor's machines.
func every[T model.Named](r *reader, pos diag.Pos, what, name string, list []T) []T {
	found := slices.DeleteFunc(slices.Clone(list), func(t T) bool { return !called(t, name) })
	if len(found) == 0 {
		model.Lookup(&r.Errs, pos, what, name, list)
	}
	return found
}

func called(t model.Named, name string) bool {
	return t.Declared().Name == name || t.Declared().Path() == name
}

// one is every for a name that must mean one thing.
func one[T model.Named](r *reader, pos diag.Pos, what, name string, list []T) (only T) {
	switch found := every(r, pos, what, name, list); {
	case len(found) == 1:
		return found[0]
	case len(found) > 1:
		r.Errs.Add(pos, "several machines have a %s %s; say whose, as in %s", what, name, found[0].Declared().Path())
	}
	return only
}

// shortest returns a thing's name, or its path if another in the list has that name too.
func shortest[T model.Named](t T, list []T) string {
	d := t.Declared()
	if slices.ContainsFunc(list, func(other T) bool { return other.Declared() != d && other.Declared().Name == d.Name }) {
		return d.Path()
	}
	return d.Name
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
		Delay: r.Duration(root.Get("delay")),
	}
	t, spec = r.peers(t, spec, root.Get("peers"))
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

// durations reads TIMER and ACTOR.TIMER keys. The second kind wins.
func (r *reader) durations(n *node) map[timer]time.Duration {
	all, own := map[timer]time.Duration{}, map[timer]time.Duration{}
	for _, e := range r.Entries(n) {
		into, members, name := all, r.w.Members, e.Key.Text
		if who, rest, ok := strings.Cut(name, "."); ok && !slices.Contains(model.Names(r.w.Table.Parts()), who) || ok && r.w.Member(who) != nil {
			m := r.actor(e.Key.Pos, who)
			if m == nil {
				continue
			}
			into, members, name = own, []*world.Member{m}, rest
		}
		var known []*model.Timer
		found := false
		for _, m := range members {
			for _, t := range m.Machine.Timers {
				if model.Find(known, t.Name) == nil {
					known = append(known, t)
				}
				if called(t, name) {
					found, into[timer{m.Index, t, 0}] = true, r.duration(e.Value)
				}
			}
		}
		if !found {
			model.Lookup(&r.Errs, e.Key.Pos, "timer", name, known)
		}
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
