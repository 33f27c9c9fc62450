package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	rd "example.com/shall/internal/text/reading"
)

// pairing is the text's rules for a clause, beside the table's.
type pairing struct {
	said, has   []*rd.Rule
	differences []*difference
	// partners holds, for each step that both sides take on some path, the other side's.
	partners map[*rd.Step]*fact
	nearest  map[*rd.Rule]*rd.Rule
}

func (p *pairing) clause() string { return first(slices.Concat(p.said, p.has)).Clause }

// difference is one way in which the table departs from the text.
type difference struct {
	kind    Kind
	at      rd.Place
	old     *rd.Rule // the table's, if it has one
	message string
	// key is what the table's "readings" would call it.
	key string
	// why is the reason that they give, if they do.
	why string
	// unclaimed holds the things of the text in it for which the table has no name.
	unclaimed []*rd.Thing
	// keep makes the text's rule depart likewise. It is nil where that cannot be done.
	keep func()
}

func (d *difference) isCalled(key string) bool {
	return sameTitle(d.key, strings.Replace(key, " for if ", " for ", 1))
}

// pair finds the table's rules for each clause of the text: those that cite it, or
// else, as after renumbering, those for the same events.
func (t *text) pair() (all []*pairing) {
	group := func(rules []*rd.Rule) (order []string, by map[string][]*rd.Rule) {
		by = map[string][]*rd.Rule{}
		for _, r := range rules {
			if by[r.Clause] == nil {
				order = append(order, r.Clause)
			}
			by[r.Clause] = append(by[r.Clause], r)
		}
		return order, by
	}
	clauses, said := group(t.Rules)
	olds, has := group(slices.DeleteFunc(t.given.chosenRules(), func(r *rd.Rule) bool { return !t.covers(r.Clause) || t.given.added(r) }))
	for _, clause := range clauses {
		all = append(all, &pairing{said: said[clause], has: has[clause]})
		delete(has, clause)
	}
	for _, p := range all {
		best, most := "", 0
		for _, clause := range olds {
			for _, old := range has[clause] {
				if score := resemblance(p.said[0], old); p.has == nil && old.Rivals(p.said[0]) && score > most {
					best, most = clause, score
				}
			}
		}
		if best != "" {
			p.has = has[best]
			delete(has, best)
		}
	}
	for _, clause := range olds {
		if has[clause] != nil {
			all = append(all, &pairing{has: has[clause]})
		}
	}
	for _, p := range all {
		(&comparer{text: t, pairing: p}).compare()
		t.excuse(p)
	}
	return all
}

// resemblance scores two rules by their triggers, states and steps.
func resemblance(a, b *rd.Rule) (score int) {
	steps := map[string]bool{}
	rd.Walk(a.Steps, func(s *rd.Step) { steps[s.String()] = true })
	rd.Walk(b.Steps, func(s *rd.Step) { score += 2 * int(truth(steps[s.String()])) })
	if slices.ContainsFunc(a.Upon, func(t rd.Trigger) bool { return slices.Contains(b.Upon, t) }) {
		score += 1000
	}
	return score + int(truth(a.Rivals(b)))
}

// excuse finds the reasons that the table gives for its differences.
func (t *text) excuse(p *pairing) {
	for _, d := range p.differences {
		for _, r := range slices.Concat(p.has, t.given.chosenRules()) {
			for _, reading := range t.given.source[r].Readings {
				if d.isCalled(reading.What) && (slices.Contains(p.has, r) || p.has == nil) {
					d.why = cmp.Or(d.why, reading.Why)
				}
			}
		}
	}
}

// comparer compares the rules of one clause.
type comparer struct {
	*text
	*pairing
	oracle oracle
	// What some path shows, once for each step.
	missing, extra []leftover
	altered, moved [][2]leftover
	noted          map[[2]*rd.Step]bool
	met            map[*rd.Rule]bool // it applies on some path together with one of the other side
	alone          []*rd.Rule        // it applies on some path where none of the other side does
}

// leftover is a fact outside the longest sequence that the two sides share.
type leftover struct {
	*fact
	gap   int   // which stretch of unshared facts it is in
	after *fact // the last shared fact of the text before it
	prior *fact // the fact before it on its own side
}

func (c *comparer) add(d difference) {
	if !slices.ContainsFunc(c.differences, func(o *difference) bool { return o.key == d.key && o.at == d.at && o.message == d.message }) {
		c.differences = append(c.differences, &d)
	}
}

func (c *comparer) compare() {
	c.partners, c.nearest = map[*rd.Step]*fact{}, map[*rd.Rule]*rd.Rule{}
	c.noted, c.met, c.oracle.optional = map[[2]*rd.Step]bool{}, map[*rd.Rule]bool{}, map[string]bool{}
	type event struct {
		state *rd.Thing
		upon  rd.Trigger
	}
	var events []event
	for _, r := range slices.Concat(c.said, c.has) {
		others := c.has
		if slices.Contains(c.has, r) {
			others = c.said
		}
		if len(others) > 0 {
			if best := slices.MaxFunc(others, func(a, b *rd.Rule) int { return resemblance(r, a) - resemblance(r, b) }); resemblance(r, best) > 0 || len(c.said)+len(c.has) == 2 {
				c.nearest[r] = best
			}
		}
		for _, upon := range r.Upon {
			c.noteOptional(r, upon)
			for _, state := range r.In {
				if !slices.Contains(events, event{state, upon}) {
					events = append(events, event{state, upon})
				}
			}
		}
	}
	if slices.ContainsFunc(c.said, func(r *rd.Rule) bool { return len(r.Unread) > 0 }) { // that has been reported
		return
	}
	for _, e := range events {
		c.explore(func() { c.event(e.state, e.upon) })
	}
	for _, r := range c.alone {
		c.head(r)
	}
	c.report()
}

func (c *comparer) explore(try func()) {
	if c.oracle.each(try) || slices.EqualFunc(c.said, c.has, func(a, b *rd.Rule) bool { return a.Head() == b.Head() && rd.Outline(a.Steps) == rd.Outline(b.Steps) }) {
		return
	}
	c.add(difference{kind: Unread, at: first(c.said).Place, old: first(c.has), message: fmt.Sprintf("it has more than the limit of %d paths, so not all were compared", maxPaths)})
}

func (c *comparer) noteOptional(r *rd.Rule, upon rd.Trigger) {
	p := newPath(&c.oracle, r, nil, upon)
	note := func(e *rd.Expr) {
		if e.Is("has") {
			c.oracle.optional[p.key(e.Args[0])] = true
		}
	}
	p.plain(r.If).Walk(note)
	rd.Walk(r.Steps, func(s *rd.Step) { p.plain(s.Value).Walk(note) })
}

// applying returns the rules of a side that apply on the path in hand.
func (c *comparer) applying(rules []*rd.Rule, state *rd.Thing, upon rd.Trigger) (paths []*path) {
	for _, r := range rules {
		p := newPath(&c.oracle, r, state, upon)
		if !slices.Contains(r.In, state) || !slices.Contains(r.Upon, upon) || !p.holds(r.If) {
			continue
		}
		others := func() []*rd.Rule {
			return slices.DeleteFunc(slices.Clone(c.given.rules), func(o *rd.Rule) bool { return o.Otherwise })
		}
		if !r.Otherwise || c.applying(others(), state, upon) == nil {
			paths = append(paths, p)
		}
	}
	return paths
}

// event compares what the two sides do on one path.
func (c *comparer) event(state *rd.Thing, upon rd.Trigger) {
	said, has := c.applying(c.said, state, upon), c.applying(c.has, state, upon)
	if said == nil || has == nil {
		for _, p := range append(said, has...) {
			if !slices.Contains(c.alone, p.rule) {
				c.alone = append(c.alone, p.rule)
			}
		}
		return
	}
	// Of several that apply, the table takes one, which stands for the text's most like it.
	old := has[max(0, slices.IndexFunc(has, func(p *path) bool { return p.rule.Prevails }))]
	now := said[max(0, slices.IndexFunc(said, func(p *path) bool { return c.nearest[old.rule] == p.rule }))]
	c.met[now.rule], c.met[old.rule] = true, true
	c.steps(now, old)
}

// steps compares the steps that two rules take on one path.
func (c *comparer) steps(now, old *path) {
	now.follow(now.rule.Steps, now.rule.If.Split("&&"))
	old.follow(old.rule.Steps, old.rule.If.Split("&&"))
	for key, s := range now.choices {
		if named := old.choices[key]; named != nil {
			s.Text = named.Text
		}
	}
	// Where the host may set any of some fields, the table may set them as it sees fit.
	var open []*rd.Thing
	stops := false
	rd.Walk(now.rule.Steps, func(s *rd.Step) {
		stops = stops || s.Unordered
		rd.Walk(old.rule.Steps, func(o *rd.Step) {
			if len(s.Among) > 0 && o.Verb == rd.Set && slices.Contains(s.Among, o.Thing) && !o.Value.Is("none") {
				open = append(open, s.Among...)
			}
		})
	})
	free := func(f *fact) bool { return f.step.Verb == rd.Set && slices.Contains(open, f.step.Thing) }
	now.facts, old.facts = slices.DeleteFunc(now.facts, free), slices.DeleteFunc(old.facts, free)
	missing, extra := c.align(now.sorted(stops), old.sorted(stops))
	if slices.ContainsFunc(old.facts, func(f *fact) bool { return f.step.Verb == rd.Destroy && f.step.Thing == old.rule.Machine }) { // which stops them all
		missing = slices.DeleteFunc(missing, func(m leftover) bool { return m.step.Unordered })
	}
	// A send that is left over stands for the building of its message too.
	once := func(list []leftover) []leftover {
		return slices.DeleteFunc(slices.Clone(list), func(f leftover) bool {
			return f.step.Builds && strings.HasPrefix(f.text, "generate ") && slices.ContainsFunc(list, func(o leftover) bool { return o.step == f.step && o.fact != f.fact })
		})
	}
	missing, extra = once(missing), once(extra)
	match := func(into *[][2]leftover, alike func(m, e leftover) bool) {
		missing = slices.DeleteFunc(missing, func(m leftover) bool {
			i := slices.IndexFunc(extra, func(e leftover) bool { return alike(m, e) })
			if i >= 0 {
				if c.fresh(m.step, extra[i].step) {
					*into = append(*into, [2]leftover{m, extra[i]})
				}
				extra = slices.Delete(extra, i, i+1)
			}
			return i >= 0
		})
	}
	// What the table says that it adds or omits is no alteration of another step.
	apart := func(m, e leftover) bool {
		return slices.ContainsFunc(c.given.source[old.rule].Readings, func(r model.Reading) bool {
			return sameTitle(r.What, "adds "+e.key()) || sameTitle(r.What, "omits "+m.key())
		})
	}
	match(&c.moved, func(m, e leftover) bool { return m.same(e.fact) && m.step.Verb != rd.Unknowable })
	match(&c.altered, func(m, e leftover) bool { return m.step.Thing == e.step.Thing && m.step.Thing != nil && !apart(m, e) })
	match(&c.altered, func(m, e leftover) bool { return m.gap == e.gap && kindred(m.step, e.step) && !apart(m, e) })
	match(&c.altered, func(m, e leftover) bool {
		return m.gap == e.gap && m.step.Verb != rd.Set && e.step.Verb != rd.Set && !apart(m, e)
	})
	var last *fact
	if len(now.facts) > 0 {
		last = now.facts[len(now.facts)-1]
	}
	switch {
	case now.state == old.state:
		if now.entered != nil && old.entered != nil {
			c.partners[now.entered.step], c.partners[old.entered.step] = old.entered, now.entered
		}
	case now.entered == nil:
		extra = append(extra, leftover{fact: old.entered, after: last})
	case old.entered == nil:
		missing = append(missing, leftover{fact: now.entered})
	case c.fresh(now.entered.step, old.entered.step):
		now.entered.text, old.entered.text = "enter "+now.state.Name, "enter "+old.state.Name
		c.altered = append(c.altered, [2]leftover{{fact: now.entered}, {fact: old.entered}})
	}
	for _, m := range missing {
		if c.fresh(m.step, nil) {
			c.missing = append(c.missing, m)
		}
	}
	for _, e := range extra {
		if c.nearest[e.rule] = cmp.Or(c.nearest[e.rule], now.rule); c.fresh(nil, e.step) {
			c.extra = append(c.extra, e)
		}
	}
}

// kindred reports whether one step could be another, altered.
func kindred(a, b *rd.Step) bool {
	return a.Verb == b.Verb && a.Verb != rd.Set || a.Verb <= rd.Stop && b.Verb <= rd.Stop || a.Verb == rd.Unknowable || b.Verb == rd.Unknowable
}

func (c *comparer) fresh(said, has *rd.Step) bool {
	defer func() { c.noted[[2]*rd.Step{said, has}] = true }()
	return !c.noted[[2]*rd.Step{said, has}]
}

// align finds the longest sequence that two lists of facts share, and returns the rest.
func (c *comparer) align(said, has []*fact) (missing, extra []leftover) {
	width := len(has) + 1
	shared := make([]int16, (len(said)+1)*width)
	for i := range slices.Backward(said) {
		for j := range slices.Backward(has) {
			if shared[i*width+j] = max(shared[(i+1)*width+j], shared[i*width+j+1]); said[i].same(has[j]) {
				shared[i*width+j] = shared[(i+1)*width+j+1] + 1
			}
		}
	}
	var after *fact
	prior := func(list []*fact, i int) *fact { return first(list[max(i-1, 0):i]) }
	for i, j, gap := 0, 0, 0; i < len(said) || j < len(has); {
		switch {
		case i < len(said) && j < len(has) && said[i].same(has[j]):
			c.partners[said[i].step], c.partners[has[j].step] = has[j], said[i]
			after, i, j, gap = said[i], i+1, j+1, gap+1
		case j == len(has) || i < len(said) && shared[(i+1)*width+j] >= shared[i*width+j+1]:
			missing, i = append(missing, leftover{said[i], gap, after, prior(said, i)}), i+1
		default:
			extra, j = append(extra, leftover{has[j], gap, after, prior(has, j)}), j+1
		}
	}
	return missing, extra
}
