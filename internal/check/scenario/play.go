package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Limits on a run, for machines that answer each other without end.
const (
	maxEvents   = 100_000
	maxInFlight = 1000
)

// Run is a scenario as it was played.
type Run struct {
	*Scenario
	Trace  *world.Trace
	Times  []time.Duration // of each of the trace's steps
	Checks []Check
	Breaks []Break
	// Stopped says why the run ended before its script did, or is nil.
	Stopped *diag.Error
	// Limited is set when the cause was a limit, not a step that could not happen.
	Limited bool

	early map[int]time.Duration          // by step: how long a forced timer had left; negative if it, or a message, was overdue
	lasts map[*interp.Span]time.Duration // the durations that timers were started for
}

// Check is an expectation with what was found.
type Check struct {
	Pos       diag.Pos
	After     int    // how many events came before it
	Actor     string // "" for a claim about the whole run
	Subject   string
	Want, Got string
	OK        bool
}

// Break is the first failure of a property.
type Break struct {
	Property *model.Property
	After    int // how many events it took
}

// Failed reports whether an expectation was not met or a step could not happen.
func (r *Run) Failed() bool {
	return r.Stopped != nil && !r.Limited || slices.ContainsFunc(r.Checks, func(c Check) bool { return !c.OK })
}

// player is a run in progress.
type player struct {
	*Run
	now    time.Duration
	alarms []alarm // for running timers that have a duration, oldest first
	orders []*standing
	fixed  []*given
	turns  map[*given]int // how many values each has given
	pos    diag.Pos       // of the script's current step
	since  int            // the first event of the latest step that is not an expectation
}

type alarm struct {
	timer
	due         time.Duration
	from, until time.Duration // when it may expire: more than due if its duration is a range
}

// Play runs the script.
func (s *Scenario) Play() *Run {
	p := &player{Run: &Run{Scenario: s, Trace: &world.Trace{World: s.World, Start: s.start}, early: map[int]time.Duration{}}}
	p.lasts, p.turns = map[*interp.Span]time.Duration{}, map[*given]int{}
	for i, n := range s.start.Nodes {
		for _, t := range n.Machine.Timers {
			for _, key := range n.Keys(t) {
				p.arm(timer{i, t, key}, nil, &settler{player: p, actor: i}, 0)
			}
		}
	}
	if s.manual {
		p.orders = []*standing{{order: order{verb: hold}}}
	}
	p.note(s.World.Hits(s.start))
	p.play(s.steps)
	p.Breaks = p.breaks()
	return p.Run
}

func (p *player) play(steps []step) {
	for _, s := range steps {
		if p.Stopped != nil {
			return
		}
		if p.pos = s.pos; s.expects == nil {
			p.since = len(p.Trace.Steps)
		}
		switch {
		case s.event != nil:
			p.happen(s)
		case s.inject != nil:
			p.inject(s.inject)
		case s.fix != nil:
			p.fixed = append(p.fixed, s.fix...)
		case s.order != nil:
			p.obey(s)
		case s.loop != nil:
			p.loop(s)
		case s.wait > 0:
			p.wait(s.wait)
		}
		p.settle()
		for _, x := range s.expects {
			got, ok := x.test(p)
			p.Checks = append(p.Checks, Check{x.pos, len(p.Trace.Steps), x.actor, x.subject, x.want, got, ok})
		}
	}
}

func (p *player) stop(format string, args ...any) {
	if p.Stopped == nil {
		p.Stopped = &diag.Error{Pos: p.pos, Message: fmt.Sprintf(format, args...)}
	}
}

func (p *player) limit(format string, args ...any) {
	p.Limited = p.Limited || p.Stopped == nil
	p.stop(format, args...)
}

func (p *player) happen(s step) {
	a, m := s.event.Action, p.World.Members[s.event.Actor]
	switch a.Trigger.Kind {
	case model.Receive:
		found := slices.DeleteFunc(p.flying(), func(f flight) bool { return !s.event.packets.matches(p.World.Links[f.link], f.Packet) })
		if s.event.nth >= len(found) {
			p.stop("%q cannot happen: %s", s.text, p.bound(m))
			return
		}
		a.Link, a.Slot = found[s.event.nth].link, found[s.event.nth].slot
	case model.Expiry:
		if !slices.Contains(p.node(m).Keys(a.Trigger.Timer), a.Key) {
			p.stop("%q cannot happen: %s is not running, and %s is in %s", s.text, a.Trigger.Timer.Name, m.Name, strings.Join(p.node(m).StateNames(), ", "))
			return
		}
		if i := p.alarm(timer{m.Index, a.Trigger.Timer, a.Key}); i >= 0 {
			p.early[len(p.Trace.Steps)] = max(p.alarms[i].from-p.now, 0) + min(p.alarms[i].until-p.now, 0)
		}
	}
	p.apply(a, s.event.given...)
}

// wait expires the timers that fall due, the earliest first. Of those due
// together, the one that was started first goes first.
func (p *player) wait(d time.Duration) {
	end := p.now + d
	if end > 10*maxDuration {
		p.limit("the clock passes the limit of %.0f hours", 10*maxDuration.Hours())
	}
	for !p.manual && len(p.alarms) > 0 && p.Stopped == nil {
		next := slices.MinFunc(p.alarms, func(a, b alarm) int { return cmp.Compare(a.due, b.due) })
		if next.due > end {
			break
		}
		p.now = next.due
		p.apply(world.Action{Actor: next.actor, Trigger: model.Trigger{Kind: model.Expiry, Timer: next.Timer}, Key: next.key})
		p.settle()
	}
	p.now = end
}

func (p *player) loop(s step) {
	stem, home := len(p.Trace.Steps), p.World.Key(p.Trace.End())
	p.play(s.loop)
	switch p.pos = s.pos; {
	case p.Stopped != nil:
	case len(p.Trace.Steps) == stem:
		p.stop("these steps cannot repeat for ever: nothing happens in them")
	case p.World.Key(p.Trace.End()) != home:
		p.stop("these steps cannot repeat for ever: they do not lead back to the state in which they began")
	default:
		p.Trace.Loop, p.since = len(p.Trace.Steps)-stem, stem
	}
}

func (p *player) apply(a world.Action, own ...*given) {
	if p.Stopped != nil {
		return
	}
	settler := &settler{p, a.Actor, own, map[string]int{}}
	s := p.World.Decide(p.Trace.End(), a, settler.decide)
	if s.Exhausted && !slices.ContainsFunc(s.Decisions, func(d world.Decision) bool { return d.Kind == world.Draw }) {
		p.limit("%s passes the limit of %d draws for each of %d actors", p.World.Members[a.Actor].Name, p.World.MaxDraws(), len(p.World.Members))
		return
	}
	if a.Trigger.Kind == model.Receive && a.Fate != world.Lose && p.World.Delay > 0 {
		p.early[len(p.Trace.Steps)] = min(p.Times[s.Packet.Step-1]+p.World.Delay-p.now, 0)
	}
	p.record(s, settler)
	if g := settler.unused(); g != nil {
		p.pos = g.pos
		p.stop("%s is given, but this event does not ask for it", g.name)
	}
}

// record adds a step to the run, and follows its timers.
func (p *player) record(s world.Step, settler *settler) {
	if len(p.Trace.Steps) == maxEvents {
		p.limit("the run passes the limit of %d events; wait less, or look for messages that answer each other without end", maxEvents)
		return
	}
	a := s.Action
	p.Trace.Steps, p.Times = append(p.Trace.Steps, s), append(p.Times, p.now)
	p.cancel(timer{a.Actor, a.Trigger.Timer, a.Key})
	var reading model.Value
	if i := slices.IndexFunc(s.Decisions, func(d world.Decision) bool { return d.Kind == world.Clock }); i >= 0 {
		reading = s.Decisions[i].Value
	}
	for _, out := range s.Outputs {
		t := timer{a.Actor, out.Step.Timer, out.To}
		if p.cancel(t); t.Timer != nil && out.Step.Kind != model.Stop {
			p.arm(t, out.Span, settler, reading)
		}
	}
	// Checks give only the inputs that a rule handles, and properties are written
	// for that: "after user X" takes it that X was possible.
	if s.Rule != nil || a.Trigger.Kind != model.User {
		p.note(s.Hits)
	}
	p.note(p.World.Hits(s.After))
}

// arm sets a timer's alarm. A range that nothing fixes lasts to its middle. A timer
// with no duration gets no alarm, and so expires only when told to.
func (p *player) arm(t timer, span *interp.Span, settler *settler, reading model.Value) {
	least, set := p.durations[timer{t.actor, t.Timer, 0}]
	if v, ok := settler.lookUp(&t.Decl); ok {
		least, set = time.Duration(v), true
	}
	most := least
	switch {
	case set:
	case span != nil:
		least, most = span.At(cmp.Or(reading, settler.reading()))
	case p.World.Duration(t.Timer) == 0:
		return
	default:
		least, most = p.World.Duration(t.Timer), p.World.Duration(t.Timer)
	}
	least, most = min(least, 11*maxDuration), min(most, 11*maxDuration)
	lasts := least + ((most - least) / 2).Truncate(time.Microsecond)
	if span != nil {
		p.lasts[span] = lasts
	}
	p.alarms = append(p.alarms, alarm{t, p.now + lasts, p.now + least, p.now + most})
}

func (p *player) alarm(t timer) int {
	return slices.IndexFunc(p.alarms, func(a alarm) bool { return a.timer == t })
}

func (p *player) cancel(t timer) {
	if i := p.alarm(t); i >= 0 {
		p.alarms = slices.Delete(p.alarms, i, i+1)
	}
}

// left words the time that a timer has left.
func (p *player) left(t timer) string {
	switch i := p.alarm(t); {
	case i >= 0:
		return seconds(p.alarms[i].due - p.now)
	case slices.Contains(p.Trace.End().Nodes[t.actor].Keys(t.Timer), t.key):
		return "no duration"
	}
	return "it stopped"
}

// note records the always properties that fail for the first time.
func (p *player) note(hits uint64) {
	for _, prop := range p.World.Properties {
		if (prop.Kind == model.Always || prop.Kind == model.Settles) && hits&(1<<prop.Index) != 0 && !slices.ContainsFunc(p.Breaks, func(b Break) bool { return b.Property == prop }) {
			p.Breaks = append(p.Breaks, Break{prop, len(p.Trace.Steps)})
		}
	}
}

// breaks adds the properties that would fail if the run ended here.
func (p *player) breaks() []Break {
	all := slices.Clone(p.Breaks)
	for _, prop := range p.World.Properties {
		if prop.Kind == model.NoDeadlock && p.World.Deadlocked(p.Trace.End()) || prop.Kind == model.Eventually && search.Refutes(p.Trace, prop) {
			all = append(all, Break{prop, len(p.Trace.Steps)})
		}
	}
	return all
}

func (p *player) node(m *world.Member) *world.Node { return p.Trace.End().Nodes[m.Index] }

// recent returns an actor's events in the latest step.
func (p *player) recent(m *world.Member) (steps []world.Step) {
	for _, s := range p.Trace.Steps[p.since:] {
		if s.Actor == m.Index {
			steps = append(steps, s)
		}
	}
	return steps
}

// outputs returns what an actor visibly did in the latest step: all, or some kinds.
func (p *player) outputs(m *world.Member, kinds ...model.StepKind) (outputs []interp.Output) {
	for _, s := range p.recent(m) {
		for _, out := range s.Outputs {
			if kinds == nil || slices.Contains(kinds, out.Step.Kind) {
				outputs = append(outputs, out)
			}
		}
	}
	return outputs
}
