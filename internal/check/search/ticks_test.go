package search

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// The oracle: a search of real states, one tick of time after another, with no zones,
// symmetry or reductions. In an untimed world no time passes.

type alarm struct {
	actor int
	timer *model.Timer
	key   model.Value
}

// moment is a state with the ticks left to each timer and packet.
type moment struct {
	*world.State
	ticks   int // since the start
	alarms  map[alarm]int
	packets [][]int
}

type oracle struct {
	*world.World
	tick   time.Duration
	seen   *verdict.Seen
	failed map[string]bool
	causes map[goal]bool
	states int
}

func (o *oracle) key(m moment) string {
	var alarms []string
	for a, left := range m.alarms {
		alarms = append(alarms, fmt.Sprint(a.actor, a.timer.Index, a.key, left))
	}
	slices.Sort(alarms)
	key := fmt.Sprint(o.Key(m.State), alarms)
	if o.Delay == 0 {
		return key
	}
	for i, link := range m.Links {
		for j, p := range link {
			key += fmt.Sprint(i, p.Message.Index, o.Normal(m.State).Links[i][j].Fields, m.packets[i][j])
		}
	}
	if now := time.Duration(m.ticks) * o.tick; o.tick >= time.Second/4 {
		key += fmt.Sprint(now % time.Second)
		for _, stamp := range append(o.Situation(m.State).Tokens[0], m.Clock) {
			key += fmt.Sprint(" ", min(world.ClockAt(now)-stamp, 4)) // no random duration is as long
		}
	}
	return key
}

func (o *oracle) later(m moment) (next moment, ok bool) {
	next = moment{m.State, m.ticks + 1, maps.Clone(m.alarms), nil}
	ok = o.Delay > 0
	for a, left := range m.alarms {
		next.alarms[a], ok = left-1, ok && left > 0
	}
	for _, link := range m.packets {
		link = slices.Clone(link)
		for i, left := range link {
			link[i], ok = left-1, ok && left > 0
		}
		next.packets = append(next.packets, link)
	}
	return next, ok
}

// steps returns what can happen now, with the clock read as it is.
func (o *oracle) steps(m moment) (steps []world.Step) {
	if o.Delay == 0 {
		return o.Steps(m.State)
	}
	now := world.ClockAt(time.Duration(m.ticks) * o.tick)
	for _, s := range o.Steps(m.State) {
		if s.Trigger.Timer != nil && m.alarms[alarm{s.Actor, s.Trigger.Timer, s.Key}] > 0 || s.ReadsClock() && (s.Now > m.Clock) != (now > m.Clock) {
			continue
		}
		if i := slices.IndexFunc(s.Decisions, func(d world.Decision) bool { return d.Kind == world.Clock }); i >= 0 {
			s.Decided[i] = now
			s = o.Apply(m.State, s.Action)
		}
		steps = append(steps, s)
	}
	return steps
}

// after returns a moment for each duration that the step's timers may have.
func (o *oracle) after(m moment, s world.Step) []moment {
	next := moment{s.After, m.ticks, maps.Clone(m.alarms), slices.Clone(m.packets)}
	if o.Delay == 0 {
		return []moment{next}
	}
	delete(next.alarms, alarm{s.Actor, s.Trigger.Timer, s.Key})
	if s.Trigger.Kind == model.Receive && s.Fate != world.Duplicate {
		next.packets[s.Link] = slices.Delete(slices.Clone(next.packets[s.Link]), s.Slot, s.Slot+1)
	}
	for _, send := range s.Sends {
		next.packets[send.Link] = append(slices.Clip(next.packets[send.Link]), int(o.Delay/o.tick))
	}
	all := []moment{next}
	for _, out := range s.Outputs {
		a, before := alarm{s.Actor, out.Step.Timer, out.To}, all
		if a.timer == nil {
			continue
		}
		all = nil
		for _, m := range before {
			if delete(m.alarms, a); out.Step.Kind == model.Stop {
				all = append(all, m)
				continue
			}
			for d, most := o.Span(out).At(world.ClockAt(time.Duration(m.ticks) * o.tick)); d <= most; d += o.tick {
				m.alarms = maps.Clone(m.alarms)
				m.alarms[a], all = int(d/o.tick), append(all, m)
			}
		}
	}
	return all
}

func (o *oracle) hit(hits uint64) {
	for _, p := range o.Properties {
		if hits>>p.Index&1 != 0 {
			o.failed[p.Name], o.seen.Witnessed[p] = true, true
		}
	}
}

// tickByTick is nil if the world has more than some states.
func tickByTick(w *world.World, tick time.Duration, most int) *oracle {
	o := &oracle{World: w, tick: tick, seen: verdict.NewSeen(), failed: map[string]bool{}, causes: map[goal]bool{}}
	visited, blame, always := map[string]bool{}, blame{world: w}, (&inquiry{world: w}).mask(model.Always)
	var queue []moment
	visit := func(m moment) {
		if key := o.key(m); !visited[key] {
			visited[key], queue = true, append(queue, m)
		}
	}
	for s := range w.Initials {
		visit(moment{s, 0, map[alarm]int{}, make([][]int, len(w.Links))})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if len(visited) > most {
			return nil
		}
		m := queue[0]
		before := w.Hits(m.State)
		o.hit(before)
		o.failed["no-deadlock"] = o.failed["no-deadlock"] || w.Deadlocked(m.State)
		for _, n := range m.Nodes {
			o.seen.Start(n.Actor)
		}
		if next, ok := o.later(m); ok {
			visit(next)
		}
		for _, s := range o.steps(m) {
			o.hit(s.Hits)
			o.seen.Add(s.Fired)
			for _, g := range blame.goals(&deed{trigger: s.Trigger, fired: s.Fired, after: s.Next}, (s.Hits|w.Hits(s.After))&^before&always) {
				o.causes[g] = true
			}
			for _, next := range o.after(m, s) {
				visit(next)
			}
		}
	}
	o.states = len(visited)
	return o
}

// plays reports whether a timed trace is a run, tick by tick, if its times are whole ticks.
func (o *oracle) plays(t *world.Trace) bool {
	at := []moment{{t.Start, 0, map[alarm]int{}, make([][]int, len(o.Links))}}
	for i, want := range t.Steps {
		if t.Times[i]%o.tick != 0 {
			return true
		}
		var next []moment
		kept := map[string]bool{}
		for _, m := range at {
			ok := true
			for ok && time.Duration(m.ticks)*o.tick < t.Times[i] {
				m, ok = o.later(m)
			}
			if !ok || !slices.ContainsFunc(o.steps(m), func(s world.Step) bool { return s.Equal(want.Action) }) {
				continue
			}
			for _, m := range o.after(m, want) {
				if key := o.key(m); !kept[key] {
					kept[key], next = true, append(next, m)
				}
			}
		}
		at = next
	}
	return len(at) > 0
}
