package lint

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// An outline is an actor's memory with most values forgotten. It keeps states,
// timers, bools and enumerations, and of the rest only whether they are stored.
// What an outline does not decide can go either way, the same way throughout one event.

// Two values that no word of memory has otherwise.
const (
	unstored model.Value = -1 << 62
	some     model.Value = unstored + 1
)

func firstOutline(p *core.Program) []model.Value {
	outline := make([]model.Value, len(p.Words))
	for _, s := range p.Slots {
		switch {
		case s.Scratch || s.Role == core.Draft:
		case s.Role == core.Variable && s.Var.Kind == model.Config:
			outline[s.Word] = some
		case s.Initial != nil && s.Initial.Op == core.Const:
			outline[s.Word] = kept(s.Type, s.Initial.Const)
		case s.Initial != nil:
			outline[s.Word] = some
		case s.Role == core.Variable && s.Var.Kind == model.Stored && s.Type.Element().Kind == model.Invalid && s.Type.Kind != model.Bool:
			outline[s.Word] = unstored
		}
	}
	return outline
}

// kept returns what an outline keeps of a value.
func kept(t model.Type, v model.Value) model.Value {
	switch {
	case t.Kind == model.Bool || t.Kind == model.StateName || t.Element().Kind != model.Invalid && v == 0:
		return v
	case v == unstored || v == 0 && t.Optional():
		return unstored
	case t.Kind == model.Enumerated:
		return v
	}
	return some
}

// sketch is a program, with what is worked out once for all its outlines.
type sketch struct {
	*core.Program
	first   []model.Value
	matter  map[*core.Stmt]bool
	numbers map[*core.Expr]int
	shapes  map[string]int
	reads   []map[*core.Slot]bool // by number
}

func newSketch(p *core.Program) *sketch {
	return &sketch{Program: p, first: firstOutline(p), matter: map[*core.Stmt]bool{}, numbers: map[*core.Expr]int{}, shapes: map[string]int{}}
}

// number is the same for expressions that are written alike.
func (s *sketch) number(e *core.Expr) int {
	n, ok := s.numbers[e]
	if ok {
		return n
	}
	shape, reads := "", map[*core.Slot]bool{}
	e.Walk(func(e *core.Expr) {
		shape, reads[e.Slot] = shape+fmt.Sprintf("%d %d %p %p %p %d;", e.Op, e.Const, e.Slot, e.Field, e.Question, len(e.Args)), true
	})
	if n, ok = s.shapes[shape]; !ok {
		n, s.shapes[shape], s.reads = len(s.reads), len(s.reads), append(s.reads, reads)
	}
	s.numbers[e] = n
	return n
}

// decision is something that an outline leaves open: the value of a, or how it compares with b.
type decision struct {
	op   core.Op
	a, b int
}

type decided struct {
	decision
	value model.Value
}

// misread is a use of a value that is not stored.
type misread struct {
	rule *model.Rule
	step string
	slot *core.Slot
}

// way is one way in which an event can go.
type way struct {
	*sketch
	outline  []model.Value
	fired    []*model.Rule
	returned [model.MaxParts]*model.Rule // by part: the rule that left a part in its first state, from another
	misreads []misread

	picks, options []int // of each decision
	decided        []decided
	scratch        map[*core.Slot]model.Value
	picked         [model.MaxParts]*core.Procedure
	// guessed is set if a created machine took a rule on the answer to a question. Such
	// a question is about its creator, and the answer may not fit what that is doing.
	guessed  bool
	doubtful bool // it is unlikely to be what the text means to happen
	queue    []*core.Handler
	at       misread // where the event has got to
}

// ways returns the ways in which a handler can take an event in an outline.
func (s *sketch) ways(outline []model.Value, h *core.Handler) (all []*way) {
	if h.Timer != nil && outline[h.Timer.Word] == 0 || h.Timer == nil && len(h.Dispatches) == 0 {
		return nil
	}
	for picks, tried := []int{}, 0; tried < maxWays; tried++ {
		w := &way{sketch: s, outline: slices.Clone(outline), picks: picks, queue: []*core.Handler{h}}
		if h.Timer != nil && !h.Timer.Timer.Keyed {
			w.outline[h.Timer.Word] = 0
		}
		for n := 0; len(w.queue) > 0 && n <= model.MaxSignals; n++ {
			next := w.queue[0]
			w.queue = w.queue[1:]
			for _, d := range next.Dispatches {
				w.pick(d)
			}
			w.doubtful = w.doubtful || n == 0 && w.withoutItsCall(h)
			for _, d := range next.Dispatches {
				w.fire(d.Part)
			}
		}
		if (w.fired != nil || h.Timer != nil) && !w.doubtful {
			all = append(all, w)
		}
		for picks = w.picks; len(picks) > 0 && picks[len(picks)-1] == w.options[len(picks)-1]-1; {
			picks = picks[:len(picks)-1]
		}
		if len(picks) == 0 {
			break
		}
		picks[len(picks)-1]++
	}
	return all
}

// withoutItsCall reports whether a later machine would take an input, or would get under way,
// although the first, which is in charge of the call, has no use for the event.
func (w *way) withoutItsCall(h *core.Handler) bool {
	picks := func(d *core.Dispatch) bool { return w.picked[d.Part.Machine.Place()] != nil }
	return len(h.Dispatches) > 1 && !picks(h.Dispatches[0]) && slices.ContainsFunc(h.Dispatches, func(d *core.Dispatch) bool {
		return picks(d) && (h.Trigger.Kind == model.User || w.outline[d.Part.State.Word] == d.Part.State.Initial.Const)
	})
}

// decide returns one of n options for something that the outline leaves open.
func (w *way) decide(what decision, n int) model.Value {
	if i := slices.IndexFunc(w.decided, func(d decided) bool { return d.decision == what }); i >= 0 {
		return w.decided[i].value
	}
	if w.options = append(w.options, n); len(w.picks) < len(w.options) {
		w.picks = append(w.picks, 0)
	}
	w.decided = append(w.decided, decided{what, model.Value(w.picks[len(w.options)-1])})
	return w.decided[len(w.decided)-1].value
}

func (w *way) exists(p *core.Part) bool { return p.Exists == nil || w.outline[p.Exists.Word] != 0 }

func (w *way) pick(d *core.Dispatch) {
	w.picked[d.Part.Machine.Place()] = nil
	for _, c := range d.Cases {
		w.at = misread{rule: c.Do.Rule}
		if w.exists(d.Part) && slices.Contains(c.In, w.Machine.States[w.outline[d.Part.State.Word]]) && (c.If == nil || w.eval(c.If) != 0) {
			w.picked[d.Part.Machine.Place()] = c.Do
			w.guessed = w.guessed || d.Part.Exists != nil && c.If.Reads(core.Ask)
			return
		}
	}
}

func (w *way) fire(part *core.Part) {
	p := w.picked[part.Machine.Place()]
	if w.picked[part.Machine.Place()] = nil; p != nil && w.exists(part) {
		w.fired = append(w.fired, p.Rule)
		w.run(p.Body)
	}
}

func (w *way) run(body []*core.Stmt) {
	for _, s := range body {
		if s.Step != nil && s.Rule != nil {
			w.at = misread{rule: s.Rule, step: s.Step.Number}
		}
		switch s.Kind {
		case core.Assign:
			w.assign(s)
		case core.Choose:
			w.outline[s.Slot.Word] = some
		case core.If:
			w.branch(s)
		case core.Emit:
			w.emit(s.Output)
		case core.Enter:
			part := w.Parts[s.Slot.Part.Place()]
			if s.State == part.Machine.States[0] && w.outline[s.Slot.Word] != model.Value(s.State.Index) {
				w.returned[part.Machine.Place()] = s.Rule
			}
			w.outline[s.Slot.Word] = model.Value(s.State.Index)
		case core.Call:
			w.run(s.Procedure.Body)
			for _, v := range s.Procedure.Part.Machine.VarsOf(model.Stored) {
				w.outline[v.Index] = w.first[v.Index]
			}
		case core.Give:
			if s.Afresh {
				// Questions may tell a new machine's procedures apart, but one of them applies.
				w.pick(s.Dispatch)
				w.doubtful = w.doubtful || w.picked[s.Dispatch.Part.Machine.Place()] == nil
			}
			w.fire(s.Dispatch.Part)
		case core.Post:
			w.queue = append(w.queue, s.Handler)
		case core.Check:
		}
	}
}

// matters reports whether some statements can change an outline, or use a stored value.
func matters(body []*core.Stmt) (found bool) {
	core.Walk(body, func(s *core.Stmt) {
		quiet := s.Kind == core.If || s.Kind == core.Emit && s.Output.Action >= core.Send || s.Kind == core.Assign && s.Slot.Role == core.Draft
		for _, e := range s.Exprs() {
			e.Walk(func(e *core.Expr) {
				quiet = quiet && (e.Op != core.Load || e.Slot.Var == nil || e.Slot.Var.Kind != model.Stored)
			})
		}
		found = found || !quiet
	})
	return found
}

func (w *way) branch(s *core.Stmt) {
	matter, known := w.matter[s]
	if !known {
		matter = matters([]*core.Stmt{s})
		w.matter[s] = matter
	}
	if !matter {
		return
	}
	for _, a := range s.Arms {
		if a.If == nil || w.eval(a.If) != 0 {
			w.run(a.Body)
			return
		}
	}
}

func (w *way) assign(s *core.Stmt) {
	switch {
	case s.Slot.Role == core.Draft:
		for i, e := range append([]*core.Expr{s.Value}, s.Value.Args...) {
			field := s.Field
			if s.Value.Op == core.Compose && i > 0 {
				field = s.Value.Fields[i-1]
			} else if i > 0 {
				break
			}
			if field != nil && !field.Optional { // an optional element may be left out when there is nothing to put in it
				w.use(e)
			}
		}
	case s.Slot.Scratch:
		if w.scratch == nil {
			w.scratch = map[*core.Slot]model.Value{}
		}
		w.scratch[s.Slot] = w.eval(s.Value)
	default:
		w.use(s.Value)
		v := some
		if k := s.Slot.Type.Kind; s.Value.Op == core.Const || k == model.Bool || k == model.Enumerated {
			v = w.eval(s.Value)
		}
		w.outline[s.Slot.Word] = kept(s.Slot.Type, v)
		// What was true of the old value need not be of the new.
		w.decided = slices.DeleteFunc(w.decided, func(d decided) bool { return w.reads[d.a][s.Slot] || w.reads[d.b][s.Slot] })
	}
}

func (w *way) emit(o *core.Output) {
	for _, e := range append([]*core.Expr{o.To, o.Least, o.Most, o.Since}, o.Args...) {
		w.use(e)
	}
	switch {
	case o.Action == core.Start:
		w.outline[o.Slot.Word] = kept(o.Slot.Type, 1)
	case o.Action == core.Stop && o.To == nil:
		w.outline[o.Slot.Word] = 0
	}
}

// use notes a stored value that an expression needs and that is not there.
// Testing one for equality is no use of it: that is how a text asks whether it is there.
func (w *way) use(e *core.Expr) {
	switch {
	case e == nil:
	case e.Op == core.Load && !e.Slot.Scratch && w.outline[e.Slot.Word] == unstored:
		w.misreads = append(w.misreads, misread{w.at.rule, w.at.step, e.Slot})
	case e.Op >= core.Lt && e.Op <= core.Div:
		w.use(e.Args[0])
		w.use(e.Args[1])
	}
}

// eval returns a bool, a state or a value of an enumeration, and for other types some or unstored.
func (w *way) eval(e *core.Expr) model.Value {
	switch e.Op {
	case core.Const:
		if e.Const == 0 && e.Type.Optional() {
			return unstored
		}
		return e.Const
	case core.Load:
		if e.Slot.Scratch {
			return w.scratch[e.Slot]
		}
		if v := w.outline[e.Slot.Word]; v != some {
			return v
		}
	case core.Not:
		return 1 - w.eval(e.Args[0])
	case core.And:
		return model.Truth(w.eval(e.Args[0]) != 0 && w.eval(e.Args[1]) != 0)
	case core.Or:
		return model.Truth(w.eval(e.Args[0]) != 0 || w.eval(e.Args[1]) != 0)
	case core.Has:
		if e.Args[0].Op == core.Load {
			return model.Truth(w.outline[e.Args[0].Slot.Word] != unstored)
		}
	case core.Eq, core.Ne:
		return model.Truth(w.equal(e.Args[0], e.Args[1]) == (e.Op == core.Eq))
	case core.Lt, core.Ge:
		w.use(e)
		return model.Truth((w.decide(decision{core.Lt, w.number(e.Args[0]), w.number(e.Args[1])}, 2) == 1) == (e.Op == core.Lt))
	case core.Gt, core.Le:
		w.use(e)
		return model.Truth((w.decide(decision{core.Lt, w.number(e.Args[1]), w.number(e.Args[0])}, 2) == 1) == (e.Op == core.Gt))
	}
	switch e.Type.Kind {
	case model.Bool:
		return w.decide(decision{e.Op, w.number(e), w.number(e)}, 2)
	case model.Enumerated:
		return w.decide(decision{e.Op, w.number(e), w.number(e)}, len(e.Type.Enum.Values)) + 1
	}
	return some
}

func (w *way) equal(a, b *core.Expr) bool {
	x, y := w.eval(a), w.eval(b)
	switch {
	case a.Type.Kind == model.Int && (x == unstored || y == unstored):
		w.use(a)
		w.use(b)
	case x == unstored || y == unstored:
		return false
	case x != some && y != some:
		return x == y
	}
	return w.decide(decision{core.Eq, min(w.number(a), w.number(b)), max(w.number(a), w.number(b))}, 2) == 1
}
