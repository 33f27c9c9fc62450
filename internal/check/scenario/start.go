package scenario

import (
	"maps"
	"slices"
	"strconv"
	"time"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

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

// start reads each actor's config, and where it stands when the run begins.
func (r *reader) start(configs, starts *node) *world.State {
	s := r.w.Initial()
	for _, e := range slices.Concat(r.Entries(configs), r.Entries(starts)) {
		r.actor(e.Key.Pos, e.Key.Text)
	}
	for _, m := range r.w.Members {
		config := usual(m)
		for _, e := range r.Entries(configs.Get(m.Name)) {
			for _, v := range every(r, e.Key.Pos, "config", e.Key.Text, m.Machine.VarsOf(model.Config)) {
				config[v] = r.value(v.Type, e.Value)
			}
		}
		s.Nodes[m.Index] = m.Start(config)
		r.place(s.Nodes[m.Index], starts.Get(m.Name))
	}
	return s
}

// place puts a new actor in some states, with some values and running timers.
func (r *reader) place(n *world.Node, body *node) {
	if body != nil && body.Kind != yamltree.Map {
		body = (&node{Kind: yamltree.Map, Pos: body.Pos}).With("state", body)
	}
	r.Keys(body, "an actor's start", "state", "stored", "running")
	for _, item := range r.Items(body.Get("state")) {
		if state := one(r, item.Pos, "state", r.Text(item), n.Machine.States); state != nil {
			part := n.Parts[state.Part.Place()]
			if n.Vars[part.State.Word] = model.Value(state.Index); part.Exists != nil {
				n.Vars[part.Exists.Word] = 1
			}
		}
	}
	for _, e := range r.Entries(body.Get("stored")) {
		if v := one(r, e.Key.Pos, "variable", e.Key.Text, n.Machine.VarsOf(model.Stored, model.Flag, model.Observer)); v != nil {
			r.put(v.Type, e.Value, n.Vars, v.Index, n.Slots[v.Index].Cells)
		}
	}
	for _, item := range r.list(body.Get("running")) {
		if t := r.timer(r.w.Members[n.Self.Actor()], word{r.Text(item), item.Pos}); t.Timer != nil {
			slot := n.Timers[t.Index]
			if t.Keyed {
				n.Vars[slot.Word] = slot.Type.With(n.Vars[slot.Word], t.key)
			} else {
				n.Vars[slot.Word] = 1
			}
		}
	}
}

// usualClock leaves room for a peer whose call began earlier.
const usualClock = 1000 * time.Second

// clocks reads what the clock says at the start, in seconds: one for all, or by actor.
func (r *reader) clocks(n *node) []time.Duration {
	read := func(n *node) time.Duration {
		d, err := time.ParseDuration(r.Text(n) + "s")
		if _, notNumber := strconv.ParseFloat(n.Text, 64); err != nil || notNumber != nil || d < 0 || d > 1<<32*time.Second {
			r.Fail(n, "a clock is a number of seconds, from 0 to %d", int64(1<<32))
		}
		return d
	}
	if n != nil && n.Kind != yamltree.Map {
		return slices.Repeat([]time.Duration{read(n)}, len(r.w.Members))
	}
	clocks := slices.Repeat([]time.Duration{usualClock}, len(r.w.Members))
	for _, e := range r.Entries(n) {
		if m := r.actor(e.Key.Pos, e.Key.Text); m != nil {
			clocks[m.Index] = read(e.Value)
		}
	}
	return clocks
}
