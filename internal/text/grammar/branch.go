package grammar

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/model"
)

// path is one way through a procedure. Its slices are shared with the path that
// it forked from, so they are extended through grown, or clipped at the fork.
type path struct {
	Rule
	assumed []*item // the unread conditions taken to hold
	denied  []*item // and those taken not to
	acted   bool    // a step applies, if only one that says to do nothing
	settled bool    // a step has said which state comes next
	ended   bool    // a step has said to skip the rest
}

func grown[T any](list []T, more ...T) []T { return append(slices.Clip(list), more...) }

// forking says which conditions make rules of their own. One that does not stays
// among the steps, unread.
type forking int

const (
	atEveryList   forking = iota // also unread conditions over a list with a step that is read
	atEveryTarget                // also unread conditions over a change of state
	never
)

// walker follows a procedure along every path.
type walker struct {
	*reader
	forking  forking
	given    *model.Expr // what holds in the procedure's states
	overflow bool
}

// branches makes a rule of each way through the items.
func (r *reader) branches(items []*item) (rules []*Rule) {
	w := walker{reader: r}
	for _, x := range r.Machine.VarsOf(model.Flag) {
		lowered := func(s *model.State) bool { return model.Find(x.Until, s.Name) != nil }
		if len(r.rule.In) > 0 && !slices.ContainsFunc(r.rule.In, func(s *model.State) bool { return !lowered(s) }) {
			w.given = And(w.given, Not(variable(x)))
		}
	}
	if !possible(And(w.given, r.rule.If)) {
		r.why = ""
		r.doubt(r.rule.If.String(), "this condition can never hold in these states")
		w.given, r.rule.If = nil, nil
	}
	conditions := 0
	visit(items, func(it *item) {
		if it.branch {
			conditions++
		}
	})
	if conditions > MaxBranches {
		w.forking = never
	}
	var paths []path
	for ; w.forking <= never; w.forking++ {
		w.overflow = false
		visit(items, func(it *item) { it.reached = false })
		if paths = w.list(items, []path{{Rule: *r.rule}}); !w.overflow {
			break
		}
	}
	if slices.ContainsFunc(paths, func(p path) bool { return p.acted }) {
		paths = slices.DeleteFunc(paths, func(p path) bool { return !p.acted })
	}
	visit(items, func(it *item) {
		if u := (Unread{Place: it.place, Text: it.source.Text, Why: "no way through the procedure reaches it"}); !it.reached && !slices.Contains(paths[0].Unread, u) {
			paths[0].Unread = grown(paths[0].Unread, u)
		}
	})
	for _, upon := range append([]model.Trigger{r.rule.Upon}, r.also...) {
		for _, p := range paths {
			p.Upon, p.If = upon, simplified(p.If, w.given)
			rules = append(rules, &p.Rule)
		}
	}
	return rules
}

func visit(items []*item, do func(*item)) {
	for _, it := range items {
		do(it)
		visit(it.body, do)
	}
}

func (w *walker) list(items []*item, paths []path) []path {
	for len(items) > 0 && !w.overflow {
		n := 1 // a run of branches ends after its bare "otherwise"
		for n < len(items) && items[n-1].branch && items[n].branch && !items[n-1].isLast() {
			n++
		}
		var next []path
		for _, p := range paths {
			switch it := items[0]; {
			case p.ended:
				next = append(next, p)
			case it.branch:
				next = append(next, w.run(items[:n], p)...)
			default:
				it.reached = true
				for _, a := range it.actions {
					w.apply(&p, a, it)
				}
				next = append(next, w.list(it.body, []path{p})...)
			}
		}
		paths, items = next, items[n:]
		w.check(len(paths))
	}
	return paths
}

func (it *item) isLast() bool { return it.otherwise && it.condition == nil && it.unread == nil }

func (w *walker) check(paths int) {
	w.overflow = w.overflow || paths > MaxBranches
}

func (w *walker) apply(p *path, a action, from *item) {
	p.acted = true
	refuse := func(why string) { a = action{Step: unreadStep(a.Place, from.source.Text, why)} }
	generated := func(s Step) bool {
		return s.Kind == model.Generate && s.Message == a.Message || s.Kind == model.Unread
	}
	switch {
	case p.settled && (a.enter != nil || a.remain):
		refuse("step " + p.Entered.Number + " has already said which state comes next")
	case a.Kind == model.Send && len(a.Message.Fields) > 0 && !slices.ContainsFunc(p.Steps, generated):
		refuse("no earlier step generates the message, so its fields are unknown")
	}
	switch {
	case a.isStep():
		p.Steps = append(p.Steps, a.Step)
		if p.settled && a.Kind != model.Unread && p.Note == "" {
			p.Note = fmt.Sprintf("The text gives the next state in step %s, before step %s. A rule changes state last.", p.Entered.Number, a.Place.Number)
		}
	case a.skip:
		p.ended = true
	case !a.ignore:
		p.Enter, p.Entered, p.settled = a.enter, a.Place, true
	}
}

// fork is a path within a run of branches.
type fork struct {
	path
	took *item // the latest branch of the run that it has taken
}

// run follows consecutive branches, whose conditions are all tested as things
// stand before the first.
func (w *walker) run(items []*item, start path) (paths []path) {
	forks := []fork{{path: start}}
	folded := w.folds(items)
	for i, it := range items {
		cond, unread := w.guard(it, start)
		var next []fork
		for _, f := range forks {
			switch {
			case f.ended, it.otherwise && f.took != nil && !folded[it]:
				next = append(next, f)
			case folded[it]:
				w.fold(&f.path, it, items[:i])
				next = append(next, f)
			default:
				next = append(next, w.split(f, it, cond, unread, len(start.Steps))...)
			}
		}
		forks = next
		if w.check(len(forks)); w.overflow {
			break
		}
	}
	for _, f := range forks {
		paths = append(paths, f.path)
	}
	return paths
}

// folds decides which branches of a run stay among the steps, unread. An
// "otherwise" goes with the branches before it.
func (w *walker) folds(items []*item) map[*item]bool {
	folded := map[*item]bool{}
	for i, it := range items {
		target, read := false, false
		visit(it.body, func(sub *item) {
			target = target || slices.ContainsFunc(sub.actions, func(a action) bool { return a.enter != nil || a.remain })
			read = read || slices.ContainsFunc(sub.actions, func(a action) bool { return a.Kind != model.Unread })
		})
		answered := i+1 < len(items) && items[i+1].otherwise
		overList := len(it.source.Steps) > 0 && read && w.forking == atEveryList
		folded[it] = w.forking == never || it.unread != nil && !target && !overList && !answered
		if it.otherwise {
			earlier := items[:i]
			folded[it] = folded[it] || len(earlier) == 0 || slices.ContainsFunc(earlier, func(e *item) bool { return folded[e] }) || overlapping(earlier)
		}
	}
	return folded
}

// overlapping reports whether two branches can both apply. An "otherwise" after
// them could then answer the last alone, or all.
func overlapping(items []*item) bool {
	for i, b := range items {
		for _, a := range items[:i] {
			if a.condition != nil && b.condition != nil && !b.otherwise && possible(And(a.condition, b.condition)) {
				return true
			}
		}
	}
	return false
}

func (w *walker) fold(p *path, it *item, earlier []*item) {
	why := fmt.Sprintf("the procedure has more than the limit of %d branches", MaxBranches)
	switch {
	case w.forking == never:
	case it.unread != nil:
		why = it.unread.Why
	case len(earlier) == 0:
		why = `no "if" stands just before this "otherwise"`
	default:
		why = `it is unclear which "if" this "otherwise" answers`
	}
	visit([]*item{it}, func(sub *item) { sub.reached = true })
	for _, a := range w.unreadActions(it.source, why) {
		if n := len(p.Steps); n == 0 || p.Steps[n-1].Kind != model.Unread || p.Steps[n-1].Place != a.Place {
			w.apply(p, a, it)
		}
	}
}

// guard returns a branch's condition as a rule can test it, before any step.
func (w *walker) guard(it *item, at path) (*model.Expr, *Unread) {
	if it.condition == nil {
		return nil, it.unread
	}
	e := before(at.Steps, it.condition)
	it.condition.Walk(func(part *model.Expr) {
		if part.Var != nil && slices.Contains(part.Var.From, at.Upon) {
			e = nil // the trigger itself raises this flag
		}
	})
	if e == nil {
		return nil, &Unread{Place: it.place, Text: it.source.Text, Why: "an earlier step changes what the condition tests, and a rule tests before its steps"}
	}
	return simplified(e, w.given), nil
}

// split returns the ways on from a branch: through it, and past it.
func (w *walker) split(f fork, it *item, cond *model.Expr, unread *Unread, stepsBefore int) (forks []fork) {
	f.Steps = slices.Clip(f.Steps)
	yes, no := f, f
	canYes, canNo := true, !it.isLast()
	if unread != nil {
		same := func(e *item) bool { return e.gist == it.gist && e.gist != "" && e.negative == it.negative }
		contrary := func(e *item) bool { return e.gist == it.gist && e.gist != "" && e.negative != it.negative }
		// A branch that has given the next state excludes its unread neighbours.
		canYes = !slices.ContainsFunc(f.assumed, contrary) && !slices.ContainsFunc(f.denied, same) && (f.took == nil || !f.settled)
		canNo = !canYes || !slices.ContainsFunc(f.assumed, same) && !slices.ContainsFunc(f.denied, contrary)
		yes.Unread, yes.assumed = grown(f.Unread, *unread), grown(f.assumed, it)
		if failed := *unread; canYes {
			failed.Failed = true
			no.Unread, no.denied = grown(f.Unread, failed), grown(f.denied, it)
		}
	} else if !it.isLast() {
		cond = simplified(cond, And(w.given, f.If))
		yes.If, no.If = And(f.If, cond), And(f.If, Not(cond))
		canYes, canNo = possible(And(w.given, yes.If)), possible(And(w.given, no.If))
		why := ""
		if changed := func(s Step) bool { return changes(s, it.condition) }; f.took != nil && (canYes || !f.settled) && slices.ContainsFunc(f.Steps[stepsBefore:], changed) {
			why = "step " + f.took.place.Number + " changes what the condition tests, and it is unclear whether that counts"
		} else if f.took != nil && f.took.or && canYes {
			why = `"or" joins it to step ` + f.took.place.Number + ", but both conditions can hold"
		}
		if u := (Unread{Place: it.place, Text: it.source.Text, Why: why}); why != "" {
			yes.Unread, no.Unread = grown(f.Unread, u), grown(f.Unread, u)
		}
	}
	if canYes {
		it.reached, yes.Branch = true, it.place.Number
		for _, p := range w.list(it.body, []path{yes.path}) {
			forks = append(forks, fork{p, it})
		}
	}
	if canNo || !canYes {
		forks = append(forks, no)
	}
	return forks
}
