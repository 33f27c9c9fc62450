package lint

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Limits on exploring one actor. Past them a fault may be missed, but none is invented.
const (
	maxOutlines = 1500
	maxWays     = 400 // of taking one event
)

// reached is an outline of an actor, with the event that first led there.
type reached struct {
	outline []model.Value
	parent  *reached
	way     *way
	handler *core.Handler
}

func (r *reached) trace() (events []string) {
	for ; r.parent != nil; r = r.parent {
		events = append(events, r.way.words(r.handler, r.parent.outline))
	}
	slices.Reverse(events)
	return events
}

// behaviour gives each actor every event in every outline that it can reach,
// shortest first. It finds the timers that run on in the start state, and the
// values that are used when no step has stored them.
func behaviour(s *subject) {
	for _, m := range s.Table.Machines {
		if !draft(m) {
			s.explore(newSketch(core.LowerMachine(m, nil)))
		}
	}
}

func (s *subject) explore(p *sketch) {
	type fault struct {
		rule *model.Rule
		slot *core.Slot
	}
	queue, seen, told := []*reached{{outline: p.first}}, map[string]bool{}, map[fault]bool{}
	tell := func(at *reached, r *model.Rule, step string, slot *core.Slot, kind Kind, format string, args ...any) {
		// A value that is not stored is one fault, wherever it is used.
		if f := (fault{map[Kind]*model.Rule{TimerRunsOn: r}[kind], slot}); !told[f] {
			told[f] = true
			s.report(r.Clause, step, kind, format, args...).Trace = at.trace()
		}
	}
	var key []byte
	for i := 0; i < len(queue); i++ {
		from := queue[i]
		for _, h := range p.Handlers {
			if h.Trigger.Kind == model.Entry || h.Trigger.Input != nil && h.Trigger.Input.Internal {
				continue
			}
			for _, way := range p.ways(from.outline, h) {
				to := &reached{way.outline, from, way, h}
				way.guessed = way.guessed || from.way != nil && from.way.guessed
				for _, u := range way.misreads {
					if !way.guessed {
						tell(to, u.rule, u.step, u.slot, ReadBeforeStore, "it uses %s, which no step has stored, or which has been cleared", title(u.slot.Var))
					}
					way.outline[u.slot.Word] = some // so that one fault does not pass for many
				}
				for _, t := range p.Timers {
					if r := way.endedBy(t); r != nil && !t.Timer.Keyed && way.outline[t.Word] != 0 && !handledAtStart(p.Program, t.Timer) {
						tell(to, r, "", t, TimerRunsOn, "%s still runs in the start state, %s", t.Timer.Name, t.Part.States[0].Name)
						way.outline[t.Word] = 0
					}
				}
				key = key[:0]
				for _, v := range way.outline {
					key = binary.AppendVarint(key, int64(v))
				}
				if !seen[string(key)] && len(queue) < maxOutlines {
					seen[string(key)], queue = true, append(queue, to)
				}
			}
		}
	}
}

func title(v *model.Var) string {
	if v.Type.Kind == model.Int && v.Title != "" {
		return v.Name + " (" + v.Title + ")"
	}
	return "the " + cmp.Or(v.Title, v.Name)
}

// handledAtStart reports whether a timer is meant to run in its machine's first state.
func handledAtStart(p *core.Program, t *model.Timer) bool {
	return len(p.Machine.RulesFor(t.Part.States[0], model.Trigger{Kind: model.Expiry, Timer: t})) > 0
}

// endedBy returns the rule that has brought a timer's machine back to its start, or nil.
func (w *way) endedBy(timer *core.Slot) *model.Rule {
	part := w.Parts[timer.Part.Place()]
	if w.outline[part.State.Word] != part.State.Initial.Const {
		return nil
	}
	return w.returned[part.Machine.Place()]
}

func (w *way) words(h *core.Handler, before []model.Value) string {
	var moves, clauses []string
	for _, p := range w.Parts {
		if from, to := before[p.State.Word], w.outline[p.State.Word]; from != to {
			moves = append(moves, w.Machine.States[from].Name+" -> "+w.Machine.States[to].Name)
		}
	}
	for _, r := range w.fired {
		clauses = append(clauses, r.Clause)
	}
	text := h.Trigger.String()
	if moves != nil {
		text += ": " + strings.Join(moves, ", ")
	}
	return text + " (" + cmp.Or(strings.Join(clauses, ", "), "ignored") + ")"
}
