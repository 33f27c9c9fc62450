package revision

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/text/change"
	"example.com/shall/internal/text/declared"
	"example.com/shall/internal/text/lint"
	"example.com/shall/internal/text/outline"
)

// comparer finds the machines that a revision touches, and compares them.
type comparer struct {
	*Revision
	opt      Options
	began    time.Time
	old, now *text
}

// sort gives each changed clause to its machine. A machine is touched too if its
// text names a message, timer or counter whose declaration has changed.
func (c *comparer) sort(changed []change.Clause) error {
	extents, have := slices.Clone(c.now.extents), map[string]bool{}
	for _, e := range extents {
		have[e.Clause] = true
	}
	for _, e := range c.old.extents {
		if !have[e.Clause] && !slices.ContainsFunc(extents, e.overlaps) {
			extents = append(extents, e)
		}
	}
	slices.SortStableFunc(extents, func(a, b Extent) int { return outline.Compare(a.Clause, b.Clause) })
	scope := c.opt.Clause
	if !c.old.has(scope) && !c.now.has(scope) {
		return fmt.Errorf("--clause %s: neither document has this clause", scope)
	}
	redeclared := redeclared(c.old.Declared(), c.now.Declared())
	owned := make([]bool, len(changed))
	for _, e := range extents {
		if !e.overlaps(Extent{Clause: scope}) {
			continue
		}
		m := &Machine{Extent: e}
		for i, clause := range changed {
			if !owned[i] && (e.holds(clause.Number) || e.holds(clause.OldNumber)) {
				m.Text, owned[i] = append(m.Text, clause), true
			}
		}
		if m.Text != nil || c.now.mentions(e, redeclared) {
			c.Machines = append(c.Machines, m)
		} else {
			c.Untouched = append(c.Untouched, e.Clause)
		}
	}
	for i, clause := range changed {
		switch {
		case owned[i]:
		case outline.Under(clause.Number, scope) || len(c.Machines) > 0 && redeclared != nil && c.now.declares(clause.Number):
			c.Other = append(c.Other, clause)
			c.noteCiting(clause.Number)
		default:
			c.Beyond++
		}
	}
	return nil
}

// noteCiting says which machines refer to a changed clause that is part of none.
func (c *comparer) noteCiting(number string) {
	if !c.Request || !strings.Contains(number, ".") {
		return
	}
	var citing []string
	for _, e := range c.now.extents {
		if c.now.mentions(e, []string{"clause " + number}) {
			citing = append(citing, e.Clause)
		}
	}
	if citing != nil {
		c.warn("Clause %s is part of no state machine, but the text of %s refers to it.", number, brief(citing))
	}
}

// redeclared names what differs in two sets of declarations.
func redeclared(old, now *declared.Document) []string {
	return slices.Concat(
		differing(old.Messages, now.Messages, func(m *declared.Message) string { return m.Title }),
		differing(old.Timers, now.Timers, func(t *declared.Timer) string { return t.Name }),
		differing(old.Counters, now.Counters, func(c *declared.Counter) string { return c.Name }))
}

func differing[T any](old, now []*T, name func(*T) string) (names []string) {
	for _, sides := range [][2][]*T{{old, now}, {now, old}} {
		for _, a := range sides[0] {
			if !slices.ContainsFunc(sides[1], func(b *T) bool { return name(a) == name(b) && reflect.DeepEqual(a, b) }) {
				names = append(names, name(a))
			}
		}
	}
	return names
}

// mentions reports whether a machine's text has one of some names.
func (t *text) mentions(e Extent, names []string) bool {
	if names == nil {
		return false
	}
	for _, c := range t.Clauses {
		if !e.holds(c.Number) {
			continue
		}
		for _, p := range c.Paragraphs() {
			lower := strings.ToLower(p.Text)
			if slices.ContainsFunc(names, func(name string) bool { return name != "" && hasName(lower, strings.ToLower(name)) }) {
				return true
			}
		}
	}
	return false
}

// hasName reports whether text has a name that no further digit makes another.
func hasName(text, name string) bool {
	for found := true; found; {
		if _, text, found = strings.Cut(text, name); found {
			if rest := strings.TrimPrefix(text, "."); rest == "" || rest[0] < '0' || rest[0] > '9' {
				return true
			}
		}
	}
	return false
}

func (t *text) has(clause string) bool {
	return slices.ContainsFunc(t.Clauses, func(c outline.Clause) bool { return outline.Under(c.Number, clause) })
}

// declares reports whether a clause has a table or a drawing.
func (t *text) declares(clause string) bool {
	return slices.ContainsFunc(t.Clauses, func(c outline.Clause) bool {
		return c.Number == clause && len(c.Procedures) == 0 && slices.ContainsFunc(c.Paragraphs(), isTabular)
	})
}

// budget deals out a time among some searches. What one leaves, the next may use.
type budget struct {
	left  time.Duration
	users int
}

// spend runs one of them. With a limit on states, the user has chosen to wait.
func (b *budget) spend(ctx context.Context, opt Options, search func(context.Context)) {
	if opt.MaxStates == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.left/time.Duration(max(b.users, 1)))
		defer cancel()
	}
	began := time.Now()
	search(ctx)
	b.left, b.users = max(b.left-time.Since(began), 0), b.users-1
}

func (c *comparer) compare(ctx context.Context) error {
	if c.opt.Clause == "" {
		old, now := lint.Declarations(c.old.Document), lint.Declarations(c.now.Document)
		c.Brought, c.Mended = lacking(now, old), lacking(old, now)
	}
	sequences := budget{sequenceBudget, len(c.Machines)}
	for _, m := range c.Machines {
		var err error
		if c.read(m); m.Old == nil || m.New == nil {
			continue
		}
		sequences.spend(ctx, c.opt, func(ctx context.Context) {
			m.Diff, err = diff.Compare(ctx, m.Old.Table, m.New.Table, diff.Options{MaxStates: c.opt.MaxStates, Worlds: []string{}})
		})
		if err != nil {
			return err
		}
		m.Brought, m.Mended = lacking(m.New.Faults, m.Old.Faults), lacking(m.Old.Faults, m.New.Faults)
		if m.unreadLines() > 0 { // a fault may only be out of sight
			m.Mended = nil
		}
	}
	c.Machines = slices.DeleteFunc(c.Machines, func(m *Machine) bool {
		same := m.Text == nil && m.Diff != nil && m.Diff.Empty() && len(m.Brought)+len(m.Mended) == 0
		if same {
			c.Untouched = append(c.Untouched, m.Clause)
		}
		return same
	})
	slices.SortFunc(c.Untouched, outline.Compare)
	if err := c.check(ctx); err != nil {
		return err
	}
	return ctx.Err()
}

// read imports a machine from each side that has it, the new in the old's words.
func (c *comparer) read(m *Machine) {
	var err error
	if i := slices.IndexFunc(c.old.extents, m.overlaps); i >= 0 {
		if m.Old, err = c.old.read(c.old.extents[i], nil); err != nil {
			m.Failure = "The old text does not make a table, so only the words are compared: " + err.Error()
		}
	}
	if i := slices.IndexFunc(c.now.extents, m.overlaps); i >= 0 {
		if m.New, err = c.now.read(c.now.extents[i], m.Old); err != nil {
			m.Failure = "The new text does not make a table, so only the words are compared: " + err.Error()
		}
	}
	var both sync.WaitGroup
	both.Go(func() { c.old.examine(m.Old) })
	c.now.examine(m.New)
	both.Wait()
	if m.Old == nil && m.New != nil && m.Failure == "" {
		m.Brought = m.New.Faults
	}
}

// lacking returns the faults that others lack. One that has only moved to another
// step or clause is the same fault.
func lacking(faults, others []Fault) []Fault {
	faults, others = slices.Clone(faults), slices.Clone(others)
	for _, same := range []func(a, b Fault) bool{
		func(a, b Fault) bool { return a.Kind == b.Kind && a.Clause == b.Clause && a.Text == b.Text },
		func(a, b Fault) bool { return a.Kind == b.Kind && gist(a) == gist(b) },
	} {
		faults = slices.DeleteFunc(faults, func(f Fault) bool {
			i := slices.IndexFunc(others, func(o Fault) bool { return same(f, o) })
			if i >= 0 {
				others = slices.Delete(others, i, i+1)
			}
			return i >= 0
		})
	}
	return faults
}

// unreadLines counts the changed lines that are compared only as text.
func (m *Machine) unreadLines() (n int) {
	for _, c := range m.Text {
		for _, l := range c.Lines {
			if l.Differs() && m.unread(l) != "" {
				n++
			}
		}
	}
	return n
}

// ChangedMachines names those of the table's machines in which a rule has changed.
func (m *Machine) ChangedMachines() (names []string) {
	if m.Diff == nil {
		return nil
	}
	for _, c := range m.Diff.Rules {
		if !slices.Contains(names, c.Machine) {
			names = append(names, c.Machine)
		}
	}
	return names
}

// BringsFaults reports whether the new text has a fault, or breaks a property, that the old does not.
func (m *Machine) BringsFaults() bool { return len(m.Brought)+m.moved(true) > 0 }

// MendsFaults is the reverse of BringsFaults.
func (m *Machine) MendsFaults() bool { return len(m.Mended)+m.moved(false) > 0 }

// Summary words what has become of the machine.
func (m *Machine) Summary() string {
	switch {
	case m.Failure != "":
		return m.Failure
	case m.Old == nil:
		return "The machine is new."
	case m.New == nil:
		return "The machine is gone."
	case !m.Diff.Empty():
		summary := m.Diff.Summary()
		return strings.ToUpper(summary[:1]) + summary[1:] + "."
	}
	return "The words differ, but they are read as the same rules."
}
