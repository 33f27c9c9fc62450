package diff

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// surroundings is all that can happen to one machine: any input, any expiry, and
// any message from anyone, whether or not a peer that obeys the table would send it.
type surroundings struct {
	domain
	ceiling  model.Value // of counters
	counters bool
	setups   []setup
	stimuli  []stimulus
	partial  bool         // there were too many of either to list
	names    *world.World // only to word values
}

// setup gives values to config, by Var.Index. The rest take each side's default.
type setup map[int]model.Value

// stimulus is an event, with the token that the machine gets if it draws one.
type stimulus struct {
	interp.Event
	draw int
}

// Limits on the surroundings.
const (
	maxChoices = 5000 // setups, and versions of one message
	maxPeers   = 4
	maxTokens  = 3
)

func (a *aligned) surroundings() *surroundings {
	var all, guards []*model.Expr
	for _, r := range a.rules() {
		all, guards = append(all, r.If), append(guards, r.If)
		for _, s := range r.Steps {
			all = append(all, s.Value, s.To)
			for _, f := range s.Fields {
				all = append(all, f.Value)
			}
		}
	}
	u := &surroundings{domain: domain{tokens: 1, texts: len(a.texts) + 1, identities: 1 + min(max(2, longest(guards)), maxPeers), numbers: numbersIn(guards)}}
	u.numbers = slices.DeleteFunc(u.numbers, func(n model.Value) bool { return n < 0 })
	u.ceiling = slices.Max(u.numbers)
	for _, v := range slices.Concat(a.machines[before].Vars, a.machines[after].Vars) {
		all = append(all, v.Initial)
		u.counters = u.counters || v.Type.Kind == model.Int && v.Kind != model.Config
	}
	for _, root := range all {
		root.Walk(func(e *model.Expr) {
			if e.Op == model.OpConst && e.Type.Kind == model.Int {
				u.ceiling = max(u.ceiling, e.Const+1, 1-e.Const)
			}
		})
	}
	for _, v := range a.vars {
		if v.Type.Kind == model.Token {
			u.tokens = min(u.tokens+1, maxTokens)
		}
	}
	u.tokens = max(u.tokens, 2)
	u.names = &world.World{Table: &model.Table{Texts: append(slices.Clone(a.texts), "other", "another")}, Members: []*world.Member{{Name: "self"}}}
	for i := 1; i < u.identities; i++ {
		u.names.Members = append(u.names.Members, &world.Member{Name: "peer" + strconv.Itoa(i)})
	}
	u.texts = max(u.texts, 2)
	read, inspected := leavesOf(all), a.inspected()
	u.configure(a, inspected)
	for _, trigger := range a.triggers() {
		u.offer(a, trigger, read, inspected)
	}
	return u
}

// inspected returns the variables and fields whose values can decide which rule
// fires or whom a message is for. The others are only carried.
func (a *aligned) inspected() []*model.Expr {
	var roots []*model.Expr
	for count := -1; ; {
		leaves := leavesOf(roots)
		if len(leaves) == count {
			return leaves
		}
		count, roots = len(leaves), leaves
		for _, r := range a.rules() {
			roots = append(roots, r.If)
			for _, s := range r.Steps {
				if roots = append(roots, s.To); s.Var != nil && (reads(leaves, s.Var) || s.Kind != model.Store) {
					roots = append(roots, s.Value)
				}
			}
		}
		for _, v := range slices.Concat(a.machines[before].Vars, a.machines[after].Vars) {
			if reads(leaves, v) {
				roots = append(roots, v.Initial)
			}
		}
	}
}

func reads(leaves []*model.Expr, v *model.Var) bool {
	return slices.ContainsFunc(leaves, func(e *model.Expr) bool { return e.Var != nil && e.Var.Index == v.Index })
}

// unset stands for a side's own default.
const unset model.Value = -1 << 62

func (u *surroundings) configure(a *aligned, inspected []*model.Expr) {
	var indexes []int
	var lists [][]model.Value
	for i, v := range a.vars {
		old, now := a.machines[before].Vars[i], a.machines[after].Vars[i]
		if old.Kind != model.Config && now.Kind != model.Config {
			continue
		}
		values := u.values(v.Type)
		switch decides := reads(inspected, v) || v.Type.Kind == model.Bool || v.Type.Kind == model.Enumerated; {
		case old.Initial != nil || now.Initial != nil:
			if values = append([]model.Value{unset}, values...); !decides {
				values = values[:1]
			}
		case !decides:
			values = []model.Value{u.carried(v.Type, len(lists))}
		}
		indexes, lists = append(indexes, i), append(lists, values)
	}
	combinations(lists, func(values []model.Value) bool {
		s := setup{}
		for i, value := range values {
			if value != unset {
				s[indexes[i]] = value
			}
		}
		u.setups = append(u.setups, s)
		u.partial = u.partial || len(u.setups) > maxChoices
		return len(u.setups) <= maxChoices
	})
}

// carried returns the nth value of a type that is not absent, going round.
func (u *surroundings) carried(t model.Type, nth int) model.Value {
	values := u.values(t)
	if t.Kind != model.Bool {
		values = slices.DeleteFunc(slices.Clone(values), func(v model.Value) bool { return v == 0 })
	}
	if len(values) == 0 {
		return 0
	}
	return values[nth%len(values)]
}

// offer adds the events of one trigger. A field that is inspected takes every
// value. Those that are only carried change together, between two sets of values
// in which neighbours of one type differ.
func (u *surroundings) offer(a *aligned, trigger model.Trigger, read, inspected []*model.Expr) {
	lists := [][]model.Value{{0}, {0}, {0}} // the draw, the set of carried values, the sender; then the fields
	if slices.ContainsFunc(a.rules(), func(r *model.Rule) bool {
		return r.Upon == trigger && slices.ContainsFunc(r.Steps, func(s *model.Step) bool { return s.Kind == model.Draw })
	}) {
		lists[0] = []model.Value{0, 1, 2}[:u.tokens]
	}
	var fields []*model.Field
	if msg := trigger.Message; msg != nil {
		senders := u.values(model.Type{Kind: model.Identity})
		if fields, lists[2] = msg.Fields, senders[:1]; slices.ContainsFunc(read, func(e *model.Expr) bool { return e.Op == model.OpSender }) {
			lists[2] = senders[:len(senders)-1]
		}
	}
	for _, f := range fields {
		is, values := func(e *model.Expr) bool { return e.Field == f }, []model.Value{unset}
		if slices.ContainsFunc(inspected, is) {
			values = u.values(f.Type)
		} else if slices.ContainsFunc(read, is) {
			lists[1] = []model.Value{0, 1}
		}
		lists = append(lists, values)
	}
	first := len(u.stimuli)
	combinations(lists, func(values []model.Value) bool {
		s := stimulus{interp.Event{Trigger: trigger, Sender: values[2], Fields: slices.Clone(values[3:])}, int(values[0])}
		seen := map[model.Type]int{}
		for i, f := range fields {
			if s.Fields[i] == unset {
				s.Fields[i] = u.carried(f.Type, int(values[1])+seen[f.Type])
				seen[f.Type]++
			}
		}
		u.stimuli = append(u.stimuli, s)
		u.partial = u.partial || len(u.stimuli)-first > maxChoices
		return len(u.stimuli)-first <= maxChoices
	})
}

// bounds words the limits of the surroundings.
func (u *surroundings) bounds() string {
	return english.Plural(u.identities-1, "peer", "") + ", " + english.Plural(u.tokens, "identifier", "") + when(u.counters, fmt.Sprintf(", counters up to %d", u.ceiling))
}

// fields words those of a message's fields that keep says to.
func (u *surroundings) fields(m *model.Message, values []model.Value, keep func(*model.Field) bool) string {
	var parts []string
	for _, f := range m.Fields {
		if keep(f) {
			parts = append(parts, f.Name+" = "+u.names.Format(f.Type, values[f.Index]))
		}
	}
	return parenthesis(parts)
}

func parenthesis(parts []string) string {
	return when(parts != nil, " ("+strings.Join(parts, ", ")+")")
}
