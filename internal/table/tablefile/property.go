package tablefile

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// builtIn are the properties that every table gets, so that a dead or stuck
// model cannot pass.
var builtIn = []model.Property{
	{Kind: model.NoDeadlock, Decl: model.Decl{Name: "no-deadlock", Title: "When nothing more can happen, everyone is in a final state."}},
	{Kind: model.EveryState, Decl: model.Decl{Name: "every-state-reached", Title: "Each state is reached."}},
	{Kind: model.EveryRule, Decl: model.Decl{Name: "every-rule-fires", Title: "Each rule fires."}},
	{Kind: model.Settles, Decl: model.Decl{Name: "signals-settle", Title: "An actor's machines do not signal each other for ever."}},
}

// applicable returns the built-in properties that could fail in this table.
func (r *resolver) applicable() []model.Property {
	var signals, ownRules bool
	for _, m := range r.t.Parts() {
		ownRules = ownRules || m.Included == ""
		signals = signals || slices.ContainsFunc(m.Inputs, func(in *model.Input) bool { return in.Internal }) ||
			len(m.RulesUpon(model.Trigger{Kind: model.Entry, Machine: m})) > 0
	}
	return slices.DeleteFunc(slices.Clone(builtIn), func(p model.Property) bool {
		return p.Kind == model.Settles && !signals || p.Kind == model.EveryRule && !ownRules
	})
}

// Condition compiles a condition on one actor of a machine, as scenarios write
// them. It may use what a property may.
func Condition(t *model.Table, m *model.Machine, n *yamltree.Node) (*model.Expr, error) {
	r := newResolver(t)
	e := scope{r: r, machine: m, history: true}.typed(whole(r, n), boolType)
	return e, r.Errs.Err()
}

// owner reads "of", which a table with one machine may leave out.
func (r *resolver) owner(n *node) *model.Machine {
	if of := n.Get("of"); of != nil {
		return model.Lookup(&r.Errs, of.Pos, "machine", r.Text(of), slices.Concat(r.t.Machines, slices.DeleteFunc(r.t.Parts(), func(m *model.Machine) bool { return m.Whole == nil })))
	}
	if len(r.t.Machines) > 1 {
		r.Fail(n, `say which machine this is about, as in "of: %s"`, r.t.Machines[0].Name)
		return nil
	}
	return r.t.Machines[0]
}

// moment reads "when", and returns what can be named then.
func (r *resolver) moment(m *model.Machine, n *node) (when model.Moment, sc scope) {
	sc = scope{r: r, machine: m, history: true, old: true, anyMessage: true}
	if n == nil {
		return when, sc
	}
	text := whole(r, n)
	verb, rest := text.cut(" ")
	before := len(r.Errs)
	var effect *model.Effect
	if strings.Contains(verb.text, ".") || model.Find(m.Effects, text.text) != nil {
		effect = member(r, m, text.pos(), "effect", text.text, effectsOf)
	}
	switch kind, isStep := verbs[verb.text]; {
	case len(r.Errs) > before:
	case effect != nil:
		when = (&model.Step{Kind: model.Do, Effect: effect}).Moment()
	case isStep && kind <= model.Stop && !sc.resemblesEffect(kind, text, rest):
		when = (&model.Step{Kind: kind, Timer: member(r, m, rest.pos(), "timer", rest.text, timersOf)}).Moment()
	case isStep && kind == model.Send:
		sc.outgoing = model.Lookup(&r.Errs, rest.pos(), "message", rest.text, r.t.Messages)
		when = (&model.Step{Kind: kind, Message: sc.outgoing}).Moment()
	case verb.text == "enter":
		when = model.Moment{Phase: model.Entering, State: member(r, m, rest.pos(), "state", rest.text, statesOf)}
	case verb.text == "after":
		when.Phase, sc.after, text = model.After, true, rest
		fallthrough
	case slices.Contains([]string{"user", "signal", "receive", "expiry"}, verb.text):
		when.Trigger, _ = r.trigger(m, text)
		sc.triggers = []model.Trigger{when.Trigger}
	default:
		r.Fail(n, `unknown moment %q; write a trigger, "after" and a trigger, an effect, or start, stop, send or enter and a name`, text.text)
	}
	sc.anyMessage = len(r.Errs) > before
	return when, sc
}

func (r *resolver) observers(n *node) {
	type pending struct {
		machine *model.Machine
		v       *model.Var
		updates *node
	}
	var all []pending
	for _, e := range r.Entries(n) {
		d, body := r.declare(e, 0, identifier, "observer", "type!", "of", "title", "updates!")
		if m := r.owner(body); m != nil {
			v := &model.Var{Decl: d, Kind: model.Observer, Type: r.typeOf(body.Get("type"), "an observer", model.List)}
			r.addVar(m, v)
			all = append(all, pending{m, v, body.Get("updates")})
		}
	}
	for _, m := range r.t.Machines {
		join(m)
	}
	for _, p := range all {
		for _, n := range r.Items(p.updates) {
			r.update(p.machine, p.v, n)
		}
	}
}

func (r *resolver) update(m *model.Machine, v *model.Var, n *node) {
	r.Keys(n, "an update", "when!", "if", "do!")
	when, sc := r.moment(m, n.Get("when"))
	u := &model.Update{Machine: m, When: when}
	if guard := n.Get("if"); guard != nil {
		u.If = sc.typed(whole(r, guard), boolType)
	}
	do := n.Get("do")
	if do == nil {
		return
	}
	it, ok := r.item(do)
	if !ok {
		return
	}
	if u.Step = sc.step(it); u.Step == nil {
		return
	}
	if u.Step.Var != v || u.Step.Kind == model.Draw || u.Step.Kind == model.Make {
		r.Fail(do, "an update can only store, clear, add to or remove from its own observer, %s", v.Name)
	}
	m.Updates = append(m.Updates, u)
}

func (r *resolver) properties(n *node) {
	builtIn := r.applicable()
	for i, e := range r.Entries(n) {
		d, body := r.declare(e, i, slug, "property", "meaning", "always", "sometimes", "eventually", "quiet")
		p := &model.Property{Decl: d}
		r.t.Properties = append(r.t.Properties, p)
		if slices.ContainsFunc(builtIn, func(b model.Property) bool { return b.Name == p.Name }) {
			r.Fail(e.Key, "%s is built in; choose another name", p.Name)
		}
		if i+len(builtIn) == model.MaxProperties {
			r.Fail(e.Key, "a table has at most %d properties of its own", i)
		}
		given := 0
		for _, kind := range []model.PropertyKind{model.Always, model.Sometimes, model.Eventually} {
			if claims := body.Get(kind.String()); claims != nil {
				p.Kind, given = kind, given+1
				r.claims(p, claims)
			}
		}
		if given != 1 {
			r.Fail(e.Key, "property %s needs exactly one of always, sometimes and eventually", p.Name)
		}
		r.quiet(p, body.Get("quiet"))
	}
	for _, p := range builtIn {
		p.Index = len(r.t.Properties)
		r.t.Properties = append(r.t.Properties, &p)
	}
}

func (r *resolver) claims(p *model.Property, n *node) {
	items := r.Items(n)
	if len(items) == 0 || len(items) > 1 && p.Kind != model.Always {
		r.Fail(n, "%s needs one condition; only always takes several", p.Kind)
	}
	for _, item := range items {
		if item.Kind != yamltree.Map || p.Kind == model.Eventually {
			p.Conditions = append(p.Conditions, scope{r: r, history: true}.typed(whole(r, item), boolType))
			continue
		}
		r.Keys(item, "a check", "when!", "that!", "of")
		if m, that := r.owner(item), item.Get("that"); m != nil && that != nil {
			when, sc := r.moment(m, item.Get("when"))
			p.Checks = append(p.Checks, &model.Check{Machine: m, When: when, That: sc.typed(whole(r, that), boolType)})
		}
	}
}

func (r *resolver) quiet(p *model.Property, n *node) {
	if p.Kind != model.Eventually {
		if n != nil {
			r.Fail(n, `"quiet" goes with eventually only`)
		}
		return
	}
	items := r.Items(n)
	if n == nil {
		items = []*node{{Text: "user"}}
	}
	for _, item := range items {
		text, before := r.Text(item), len(p.Quiet.Triggers)
		for _, m := range r.t.Machines {
			for _, t := range r.t.Triggers(m) {
				if t.Kind != model.Receive && (text == t.String() || text == t.From(nil)) || t.Kind == model.User && text == "user" {
					p.Quiet.Triggers = append(p.Quiet.Triggers, t)
				}
			}
		}
		if text == "loss" {
			p.Quiet.Loss = true
		} else if len(p.Quiet.Triggers) == before && text != "user" {
			r.Fail(item, `%q cannot go quiet; write "user", "user INPUT", "expiry TIMER" or "loss", with a declared name`, text)
		}
	}
}
