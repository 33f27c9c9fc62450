package diff

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Outcome is what a search for a difference in behaviour found.
type Outcome string

// The outcomes. A machine acts by its state, timers, messages and effects.
const (
	Differs Outcome = "differs" // the machines act differently on Events
	Stored  Outcome = "stored"  // they always act alike, but store different values after Events
	Same    Outcome = "same"    // they act and store alike, within Bounds
	Unknown Outcome = "unknown" // a limit ended the search
)

// Behaviour is what a change does to one machine.
type Behaviour struct {
	Machine  string  `json:"machine"`
	Outcome  Outcome `json:"outcome"`
	Sentence string  `json:"sentence"`
	Bounds   string  `json:"bounds,omitempty"`
	Setup    string  `json:"setup,omitempty"` // the config that Events need
	Events   []Event `json:"events,omitempty"`
}

// DefaultMaxStates limits each search for a sequence when Options gives no limit.
const DefaultMaxStates = 200_000

// explorer searches for the sequences that show one machine's changes.
type explorer struct {
	*aligned
	*surroundings
	ctx   context.Context
	limit int
}

func newExplorer(ctx context.Context, a *aligned, limit int64) *explorer {
	return &explorer{a, a.surroundings(), ctx, int(cmp.Or(limit, DefaultMaxStates))}
}

// reaction is what one actor did about an event, and what it then was.
type reaction struct {
	interp.Result
	*interp.Actor
}

// visit is a state of all the actors, with the way there.
type visit struct {
	parent    *visit
	setup     setup
	stimulus  *stimulus
	depth     int
	noise     int        // earlier events on which the real machines differ
	reactions []reaction // old, new, then the blends
}

// search goes breadth first, so the first difference that it meets is a shortest
// one. Of those as short, it prefers one that other changes disturb least.
func (x *explorer) search(p probe) *Behaviour {
	if len(x.timers) > model.MaxTimers {
		return x.unknown(fmt.Sprintf("the two versions have more than %d timers between them", model.MaxTimers))
	}
	var queue []*visit
	var found, stored *visit
	seen := map[string]bool{}
	var key []byte
	enqueue := func(v *visit) {
		if key = v.key(key[:0]); !seen[string(key)] && (v.parent == nil || !x.overflows(v)) {
			seen[string(key)], queue = true, append(queue, v)
		}
	}
	for _, s := range x.setups {
		enqueue(x.start(p, s))
	}
	for ; len(queue) > 0 && (found == nil || found.noise > 0 && queue[0].depth < found.depth); queue = queue[1:] {
		switch {
		case found != nil:
		case x.ctx.Err() != nil:
			return x.unknown("the search was interrupted")
		case len(seen) > x.limit:
			return x.unknown(fmt.Sprintf("the search reached its limit of %s states, and no sequence of up to %s shows a difference",
				humanize.Comma(int64(x.limit)), english.Plural(queue[0].depth, "event", "")))
		}
		for i := range x.stimuli {
			v := x.step(p, queue[0], &x.stimuli[i])
			if v == nil {
				continue
			}
			if p.finds(v, actsLike) && (found == nil || v.noise < found.noise) {
				found = v
			}
			if found != nil {
				continue
			}
			if stored == nil && p.shows == nil && p.finds(v, storesLike) {
				stored = v
			}
			enqueue(v)
		}
	}
	switch {
	case found != nil:
		b := x.witness(found, Differs)
		if p.shows != nil {
			b.Sentence = fmt.Sprintf("It first matters at event %d.", found.depth)
		}
		return b
	case x.partial:
		return x.unknown(fmt.Sprintf("a message or the config has more than %d combinations of values, and those tried show no difference", maxChoices))
	case stored != nil:
		return x.witness(stored, Stored)
	}
	return &Behaviour{Machine: x.name, Outcome: Same, Bounds: x.bounds(), Sentence: "No sequence of events shows this change alone (" + x.bounds() + ")."}
}

func (x *explorer) unknown(why string) *Behaviour {
	return &Behaviour{Machine: x.name, Outcome: Unknown, Bounds: x.bounds(), Sentence: "Inconclusive: " + why + "."}
}

func (x *explorer) start(p probe, s setup) *visit {
	v := &visit{setup: s}
	for _, m := range slices.Concat(x.machines[:], p.blends) {
		config := map[*model.Var]model.Value{}
		for i, value := range s {
			if m.Vars[i].Kind == model.Config {
				config[m.Vars[i]] = value
			}
		}
		a := interp.New(x.program(programKey{machine: m, all: true}), self, config)
		a.Vars[a.Parts[0].State.Word] = model.Value(m.States[0].Index)
		// A side's own order of variables is lost in aligning, so a stored value may
		// have started from config that was not yet set.
		for _, own := range m.VarsOf(model.Stored) {
			if own.Initial != nil {
				a.Vars[own.Index] = (&interp.Scope{Actor: a}).Eval(a.Slots[own.Index].Initial)
			}
		}
		v.reactions = append(v.reactions, reaction{Actor: a})
	}
	return v
}

// step gives an event to every actor. It returns nil if none of them takes any notice.
func (x *explorer) step(p probe, from *visit, s *stimulus) *visit {
	var rules [4]*model.Rule
	noticed := false
	for i, r := range from.reactions {
		rules[i] = x.choose(p, i, r.Actor, s.Event)
		noticed = noticed || rules[i] != nil || s.Trigger.Timer != nil && r.Running(s.Trigger.Timer)
	}
	if !noticed {
		return nil
	}
	v := &visit{parent: from, setup: from.setup, stimulus: s, depth: from.depth + 1, noise: from.noise, reactions: make([]reaction, len(from.reactions))}
	if !actsLike(&from.reactions[before], &from.reactions[after]) {
		v.noise++
	}
	for i, r := range from.reactions {
		a, draws := r.Clone(), s.draw
		a.Program = x.program(programKey{machine: r.Machine, only: rules[i]})
		result := a.Step(s.Event, interp.Host{Draw: func(*model.Var) model.Value {
			draws++
			return model.NewToken((draws-1)%x.tokens+1, false)
		}})
		a.Program = r.Program
		v.reactions[i] = reaction{result, a}
	}
	return v
}

// choose returns the rule that the ith actor follows.
func (x *explorer) choose(p probe, i int, a *interp.Actor, ev interp.Event) *model.Rule {
	if i < 2 || p.swaps == nil {
		return a.Match(ev, interp.Host{})
	}
	var rules [2]*model.Rule
	for side, m := range x.machines {
		as := *a
		as.Program = x.program(programKey{machine: m, all: true})
		rules[side] = as.Match(ev, interp.Host{})
	}
	if p.swaps(rules) {
		return rules[1-i%2]
	}
	return rules[i%2]
}

func (v *visit) key(key []byte) []byte {
	for _, r := range v.reactions {
		for _, value := range r.Vars {
			key = binary.AppendVarint(key, int64(value))
		}
	}
	return key
}

// path returns the visits that lead here, without the first, which has no event.
func (v *visit) path() (path []*visit) {
	for ; v.parent != nil; v = v.parent {
		path = append(path, v)
	}
	slices.Reverse(path)
	return path
}

func (x *explorer) overflows(v *visit) bool {
	return x.counters && slices.ContainsFunc(v.reactions, func(r reaction) bool {
		return slices.ContainsFunc(x.vars, func(c *model.Var) bool {
			return c.Type.Kind == model.Int && r.Machine.Vars[c.Index].Kind != model.Config && max(r.Vars[c.Index], -r.Vars[c.Index]) > x.ceiling
		})
	})
}

// acts returns the steps that can be seen from outside. What is drawn or made
// shows only when it is sent or passed on.
func (r *reaction) acts() []interp.Output {
	return slices.DeleteFunc(slices.Clone(r.Outputs), func(o interp.Output) bool { return o.Step.Kind == model.Draw || o.Step.Kind == model.Make })
}

func actsLike(a, b *reaction) bool {
	return a.State() == b.State() && slices.EqualFunc(a.acts(), b.acts(), sameAct)
}

func sameAct(a, b interp.Output) bool {
	return sameStep(a, b) && a.To == b.To && slices.Equal(a.Values, b.Values)
}

func sameStep(a, b interp.Output) bool {
	if a.Step.Kind == model.Do && b.Step.Kind == model.Do {
		return a.Step.Effect.Name == b.Step.Effect.Name
	}
	return a.Step.Moment() == b.Step.Moment()
}

func storesLike(a, b *reaction) bool {
	return slices.Equal(a.Vars[:len(a.Machine.Vars)], b.Vars[:len(a.Machine.Vars)])
}
