package diff

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Limits on sampling one kind of actor.
const (
	sampledEvents  = 40_000
	sampledSetups  = 6
	samplesEach    = 6  // of one trigger in one state
	samplesSuspect = 48 // where a changed rule may take it
)

// suspect is a change that can show in what an actor does.
type suspect struct {
	behaviour **Behaviour
	in        func(*model.Rule) bool
}

// sampler looks, breadth first, for events on which twins part ways. It tries only
// some events in each state, so it can show a difference but never that there is none.
type sampler struct {
	*twins
	name     string
	suspects []*suspect
	other    *Behaviour // a difference that no suspect accounts for
	tried    int
}

// point is where twins stand after some events on which they acted alike.
type point struct {
	parent  *point
	trigger string
	turns   [2]turn
	setup   []string
	// blamed are the changes that were taken when the twins first stored different values.
	blamed []*suspect
}

// sample gives a Behaviour to the changes of the machines that are not plain.
func (d *Diff) sample(ctx context.Context, machines []*aligned) {
	var done []*model.Machine
	for _, a := range machines {
		if a.sources[before] == nil || a.sources[after] == nil || slices.Contains(done, a.sources[after].Actor()) {
			continue
		}
		actors := [2]*model.Machine{a.sources[before].Actor(), a.sources[after].Actor()}
		done = append(done, actors[after])
		own := func(machine string) bool {
			return model.Find(slices.Concat(actors[before].Members(), actors[after].Members()), machine) != nil
		}
		s := &sampler{name: actors[after].Name}
		for _, c := range d.Rules {
			if own(c.Machine) {
				s.suspects = append(s.suspects, &suspect{&c.Behaviour, func(r *model.Rule) bool { return r == c.Old || r == c.New }})
			}
		}
		for _, c := range d.Declarations {
			if c.What == aTerm && c.Kind == Changed && own(c.Machine) {
				s.suspects = append(s.suspects, &suspect{&c.Behaviour, func(r *model.Rule) (uses bool) {
					r.WalkExprs(func(e *model.Expr) { uses = uses || e.Term != nil && e.Term.Name == c.Name })
					return uses
				}})
			}
		}
		if s.suspects == nil && !slices.ContainsFunc(d.Declarations, func(c *Declaration) bool { return own(c.Machine) || c.What == "machine" || c.What == "record" }) {
			continue
		}
		s.twins = newTwins([2]*model.Table{d.Old, d.New}, actors)
		if s.search(ctx); s.other != nil && !slices.ContainsFunc(s.suspects, func(c *suspect) bool { return (*c.behaviour).Outcome == Differs }) {
			d.Together = append(d.Together, s.other)
		}
	}
	for _, c := range d.Rules {
		if c.Behaviour == nil {
			c.Behaviour = &Behaviour{Machine: c.Machine, Outcome: Unknown, Sentence: "Not compared: only one of the tables has this machine."}
		}
	}
}

func (s *sampler) search(ctx context.Context) {
	var queue []*point
	seen, triggers := map[string]bool{}, slices.Sorted(maps.Keys(s.triggers))
	enqueue := func(p *point) {
		if key := s.outline(p); !seen[key] {
			seen[key], queue = true, append(queue, p)
		}
	}
	for seed := range uint64(sampledSetups) {
		p := &point{}
		for side := range p.turns {
			p.turns[side].actor, p.setup = deal{twins: s.twins, seed: seed}.start(side)
		}
		enqueue(p)
	}
	open := func(c *suspect) bool { return *c.behaviour == nil }
	for ; len(queue) > 0 && s.tried < sampledEvents && ctx.Err() == nil; queue = queue[1:] {
		if s.suspects == nil && s.other != nil || s.suspects != nil && !slices.ContainsFunc(s.suspects, open) {
			break
		}
		for _, trigger := range triggers {
			for range s.samples(queue[0], trigger) {
				if p := s.step(queue[0], trigger); p != nil {
					enqueue(p)
				}
			}
		}
	}
	for _, c := range s.suspects {
		if open(c) {
			*c.behaviour = &Behaviour{Machine: s.name, Outcome: Unknown, Bounds: s.bounds(),
				Sentence: fmt.Sprintf("Inconclusive: none of %s sampled events shows this change.", humanize.Comma(int64(s.tried)))}
		}
	}
}

func (s *sampler) bounds() string { return fmt.Sprintf("sampled events from %d peers", twinPeers) }

// samples returns how many events of a trigger are worth trying at a point.
func (s *sampler) samples(p *point, trigger string) (n int) {
	for side, t := range p.turns {
		upon := s.triggers[trigger][side]
		h := t.actor.Handler(upon)
		if h == nil || upon.Timer != nil && !t.actor.Running(upon.Timer) {
			continue
		}
		for _, d := range h.Dispatches {
			for _, c := range d.Cases {
				switch {
				case !slices.Contains(c.In, t.actor.StateOf(d.Part)):
				case slices.ContainsFunc(s.suspects, func(x *suspect) bool { return *x.behaviour == nil && x.in(c.Do.Rule) }):
					return samplesSuspect
				default:
					n = samplesEach
				}
			}
		}
	}
	return n
}

// step deals an event to both. It returns nil if they part ways, or take no notice.
func (s *sampler) step(from *point, trigger string) *point {
	s.tried++
	p := &point{parent: from, trigger: trigger, setup: from.setup, blamed: from.blamed}
	for side := range p.turns {
		p.turns[side] = deal{s.twins, uint64(s.tried), from.turns[before].actor}.give(side, from.turns[side].actor, trigger)
	}
	old, now := p.turns[before], p.turns[after]
	if old.Rule == nil && now.Rule == nil {
		return nil
	}
	taken := slices.DeleteFunc(slices.Clone(s.suspects), func(c *suspect) bool {
		return !slices.ContainsFunc(slices.Concat(old.Fired, now.Fired), func(f interp.Firing) bool { return c.in(f.Rule) })
	})
	parted := old.states != now.states || !slices.Equal(old.acts, now.acts)
	if len(p.blamed) == 0 && len(taken) > 0 && (parted || !slices.Equal(s.stores(before, old.actor), s.stores(after, now.actor))) {
		p.blamed = taken
	}
	if !parted {
		return p
	}
	for _, c := range p.blamed {
		if *c.behaviour == nil {
			*c.behaviour = s.witness(p)
		}
	}
	if len(p.blamed) == 0 && s.other == nil {
		s.other = s.witness(p)
	}
	return nil
}

// outline is the same for points that are unlikely to lead to different things:
// it keeps states, timers, switches and counters, and of other values only whether they are there.
func (s *sampler) outline(p *point) string {
	var key []byte
	for _, t := range p.turns {
		for _, slot := range t.actor.Slots {
			if slot.Scratch || slot.Role == core.Draft {
				continue
			}
			v := t.actor.Vars[slot.Word]
			if slot.Type.Optional() && slot.Type.Kind != model.Enumerated || slot.Type.Kind == model.Duration {
				v = model.Truth(v != 0) + model.Truth(v == self && slot.Type.Kind == model.Identity)
			}
			key = append(key, byte(v))
		}
	}
	for _, c := range p.blamed {
		key = fmt.Append(key, slices.Index(s.suspects, c), ",")
	}
	return string(key)
}

func (s *sampler) witness(end *point) *Behaviour {
	b := &Behaviour{Machine: s.name, Outcome: Differs, Bounds: s.bounds(), Setup: strings.Join(end.setup, ", ")}
	for p := end; p.parent != nil; p = p.parent {
		side := after
		if p.turns[after].event.Trigger.Name() == "" {
			side = before
		}
		ev := p.turns[side].event
		text := p.trigger + parenthesis(append(s.fields(side, ev.Trigger.Fields(), ev.Fields), p.turns[side].asked...))
		if ev.Sender != 0 {
			text += map[bool]string{true: " from ", false: " for "}[ev.Trigger.Message != nil] + s.names[side].Members[ev.Sender.Actor()].Name
		}
		b.Events = append(b.Events, Event{Event: text, Old: p.reaction(before), New: p.reaction(after), Differs: p == end})
	}
	slices.Reverse(b.Events)
	b.Sentence = "The machines act differently after " + english.Plural(len(b.Events), "event", "") + "."
	return b
}

// reaction words what one side did, with values only where the other side's differ.
func (p *point) reaction(side int) string {
	t, other := p.turns[side], p.turns[1-side]
	text := "ignored in " + t.states
	if t.Rule != nil {
		var moves []string
		for _, f := range t.Fired {
			if f.From != f.To {
				moves = append(moves, f.From.Name+" -> "+f.To.Name)
			}
		}
		text = when(moves == nil, "stays in "+t.states) + strings.Join(moves, ", ")
	}
	var acts []string
	for _, act := range t.acts {
		if brief, _, _ := strings.Cut(act, " ("); slices.Contains(other.acts, act) || !slices.ContainsFunc(other.acts, func(o string) bool { return strings.HasPrefix(o+" (", brief+" (") }) {
			act = brief
		}
		acts = append(acts, act)
	}
	return text + when(acts != nil, ": "+strings.Join(acts, ", "))
}
