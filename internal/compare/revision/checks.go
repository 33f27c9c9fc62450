package revision

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/change"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/transcribe"
	"example.com/shall/spec"
)

// checkMemory keeps the whole command within a laptop's means.
const checkMemory = 96 << 20

const staysAsItIs = "Its rules and timers stay as they are, so no verdict moves."

// Check holds the properties of a built-in table against a revision of its clause.
type Check struct {
	Table string `json:"table"`
	// Skipped says why there are no verdicts, if there are none.
	Skipped string          `json:"skipped,omitempty"`
	Moved   []*diff.Moved   `json:"verdicts"`
	Causes  []*diff.Moved   `json:"causes,omitempty"`
	Worlds  []*diff.Checked `json:"worlds"`

	old, now *model.Table
	recorded bool // old is the built-in table, whose verdicts are known
}

func (k *Check) cutShort() bool {
	return slices.ContainsFunc(k.Worlds, func(w *diff.Checked) bool { return w.Undecided != nil })
}

// Move is a property whose verdict has moved one way, in some worlds.
type Move struct {
	*diff.Moved // in the first of them
	Broken      bool
	Worlds      []string
	// Claim is the property, of the new table.
	Claim *model.Property
}

// Moves gathers the verdicts by property, the broken ones first.
func (k *Check) Moves() (moves []*Move) {
	for _, broken := range []bool{true, false} {
		for _, m := range k.Moved {
			if broken != (m.New == verdict.Fails) {
				continue
			}
			i := slices.IndexFunc(moves, func(o *Move) bool { return o.Property == m.Property && o.Broken == broken })
			if i < 0 {
				i, moves = len(moves), append(moves, &Move{Moved: m, Broken: broken, Claim: model.Find(k.now.Properties, m.Property)})
			}
			moves[i].Worlds = append(moves[i].Worlds, m.World)
		}
	}
	for _, m := range k.Causes {
		if len(m.NewCauses) > 0 && !slices.ContainsFunc(moves, func(o *Move) bool { return o.Property == m.Property && o.Broken }) {
			moves = append(moves, &Move{Moved: m, Broken: true, Worlds: []string{m.World}})
		}
	}
	return moves
}

// Outcome words what has become of the property.
func (m *Move) Outcome() string {
	switch worlds := strings.Join(m.Worlds, ", "); {
	case len(m.NewCauses) > 0:
		return fmt.Sprintf("failed before in %s, and is now also broken by %s", worlds, strings.Join(m.NewCauses, ", "))
	case m.Broken:
		return "is broken in " + worlds
	default:
		return "is repaired in " + worlds
	}
}

func (m *Machine) moved(broken bool) (n int) {
	for _, k := range m.Checks {
		n += len(slices.DeleteFunc(k.Moves(), func(m *Move) bool { return m.Broken != broken }))
	}
	return n
}

// Coverage says where the properties were checked, and what was left open.
func (k *Check) Coverage() (lines []string) {
	if k.Skipped != "" {
		return []string{k.Skipped}
	}
	var bounds, open []string
	byBounds := map[string][]string{}
	for _, w := range k.Worlds {
		if w.Undecided != nil {
			open = append(open, fmt.Sprintf("%s (%d open)", w.World, len(w.Undecided)))
			continue
		}
		if byBounds[w.Bounds] = append(byBounds[w.Bounds], w.World); len(byBounds[w.Bounds]) == 1 {
			bounds = append(bounds, w.Bounds)
		}
	}
	if len(k.Moved)+len(k.Causes) == 0 && open == nil {
		lines = append(lines, "No verdict moved.")
	}
	for _, b := range bounds {
		lines = append(lines, fmt.Sprintf("Checked in %s: %s.", strings.Join(byBounds[b], ", "), b))
	}
	if open != nil {
		lines = append(lines, fmt.Sprintf("Cut short in %s: a fault may remain there. Give --max-states to search for longer.", strings.Join(open, ", ")))
	}
	if !k.recorded {
		lines = append(lines, "The table words these clauses otherwise than the specification does, so the text's own reading takes their place on both sides.")
	}
	left := slices.DeleteFunc(model.Names(k.now.Worlds), func(name string) bool {
		return slices.ContainsFunc(k.Worlds, func(w *diff.Checked) bool { return w.World == name })
	})
	if len(left) > 0 {
		lines = append(lines, fmt.Sprintf("Not checked in %s; name a world with --world.", strings.Join(left, ", ")))
	}
	return lines
}

// check revises each built-in table that transcribes a machine that has changed.
func (c *comparer) check(ctx context.Context) error {
	if len(c.Machines) == 0 {
		return nil
	}
	var checks []*Check
	var worlds []string
	for _, name := range tablefile.Builtin() {
		if !c.mayTranscribe(name) {
			continue
		}
		base, err := transcribe.LoadBase(name)
		if err != nil {
			return err
		}
		for _, m := range c.Machines {
			if k := c.revise(base, m); k != nil {
				m.Checks, checks, worlds = append(m.Checks, k), append(checks, k), append(worlds, model.Names(base.Worlds)...)
			}
		}
	}
	for _, name := range c.opt.Worlds {
		if !slices.Contains(worlds, name) {
			return fmt.Errorf("--world: no built-in table of the changed machines has a world %q%s", name, diag.Suggest(name, worlds))
		}
	}
	checks = slices.DeleteFunc(checks, func(k *Check) bool { return k.Skipped != "" })
	share := budget{left: min(checkBudget, max(wholeBudget-time.Since(c.began), checkBudget/2))}
	for _, k := range checks {
		share.users += len(c.worldsOf(k))
	}
	for _, k := range checks {
		if err := c.run(ctx, k, &share); err != nil {
			return err
		}
	}
	return nil
}

func (c *comparer) worldsOf(k *Check) []string {
	return slices.DeleteFunc(model.Names(k.now.Worlds), func(name string) bool {
		if c.opt.Worlds == nil {
			return model.Find(k.now.Worlds, name).Long
		}
		return !slices.Contains(c.opt.Worlds, name)
	})
}

// mayTranscribe saves loading the tables that do not so much as name a changed machine.
func (c *comparer) mayTranscribe(table string) bool {
	data, _ := spec.Files.ReadFile(table + ".yaml") // it is one of them
	return bytes.Contains(data, []byte(c.old.doc.Cover.Spec)) && slices.ContainsFunc(c.Machines, func(m *Machine) bool {
		return bytes.Contains(data, []byte(m.Clause+"."))
	})
}

// transcribes reports whether a table is of a machine's own text.
func (c *comparer) transcribes(t *model.Table, m *Machine) bool {
	if t.Proposal || t.Extends != "" || t.Source.Clause == "" || !m.overlaps(Extent{Clause: t.Source.Clause}) || !strings.Contains(t.Source.Document, c.old.doc.Cover.Spec) {
		return false
	}
	return slices.ContainsFunc(t.Machines, func(own *model.Machine) bool {
		return slices.ContainsFunc(own.Rules, func(r *model.Rule) bool { return m.holds(r.Clause) && c.old.has(r.Clause) })
	})
}

// revise reads the changed clauses in a built-in table's words, from both texts.
// It returns nil if the table is of another text.
func (c *comparer) revise(base *transcribe.Base, m *Machine) *Check {
	if m.New == nil || !c.transcribes(base.Table, m) {
		return nil
	}
	k := &Check{Table: base.Name, old: base.Table, Moved: []*diff.Moved{}, Worlds: []*diff.Checked{}}
	old, err := c.old.revise(base, m, nil)
	if k.recorded = err != nil || same(base.Table, old); !k.recorded {
		if c.old.doc.Cover.Spec == "" { // only its clause's number is the table's
			return nil
		}
		k.old = old
	}
	k.now, err = c.now.revise(base, m, c.old)
	switch {
	case err != nil:
		k.Skipped = "Not checked, since the changed clauses do not make a table in its words: " + err.Error()
	case len(k.now.Unread)+len(k.old.Unread) > 0:
		k.Skipped = fmt.Sprintf(`Not checked, since some changed text is not read in this table's words. "shall import CR --like %s --partial" lists it.`, base.Name)
	case same(k.old, k.now):
		k.Skipped = staysAsItIs
	}
	return k
}

// ended is a context in which a comparison starts no search.
func ended() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

func same(a, b *model.Table) bool {
	d, err := diff.Compare(ended(), a, b, diff.Options{Worlds: []string{}})
	return err == nil && d.Empty()
}

// excerpt returns a text in which a machine has only the clauses that change, as
// in a CR. The rest stays, for what it declares.
func (t *text) excerpt(m *Machine, isNew bool) docfile.Document {
	doc, shown := t.doc, map[string]bool{}
	doc.Paragraphs = nil
	var gone []string
	for _, c := range m.Text {
		if shown[c.Number] = true; c.OldNumber != "" {
			shown[c.OldNumber], gone = true, append(gone, c.OldNumber)
		} else if c.Kind == change.Removed {
			gone = append(gone, c.Number)
		}
	}
	keep := true
	for _, p := range t.doc.Paragraphs {
		if p.Kind == docfile.Heading && p.Label != "" {
			keep = shown[p.Label] || !m.holds(p.Label) || !slices.ContainsFunc(t.Clauses, func(c outline.Clause) bool { return c.Number == p.Label && len(c.Procedures) > 0 })
		}
		if keep {
			doc.Paragraphs = append(doc.Paragraphs, p)
		}
	}
	for _, number := range gone {
		if isNew && !t.has(number) {
			doc.Paragraphs = append(doc.Paragraphs, docfile.Paragraph{Kind: docfile.Heading, Label: number, Text: "Void"})
		}
	}
	return doc
}

// run checks the new table in each world. The old one's verdicts are those that it
// records, where it is the built-in table at its own bounds: a fault that is found
// early then counts as new, though there is no time to prove that it was absent.
func (c *comparer) run(ctx context.Context, k *Check, share *budget) error {
	bounds := c.opt.Bounds
	var runs []*verdict.Run
	for _, name := range c.worldsOf(k) {
		old, err := world.Named(k.old, name, bounds)
		if err != nil {
			return err
		}
		now, err := world.Named(k.now, name, bounds)
		if err != nil {
			return err
		}
		limits := search.Options{MaxStates: c.opt.MaxStates}
		if limits.MaxStates == 0 {
			limits.MaxMemory = checkMemory
		}
		share.spend(ctx, c.opt, func(ctx context.Context) {
			after, before := search.Check(ctx, now, limits), asRecorded(old)
			known := k.recorded && bounds.UEs+bounds.Calls+bounds.InFlight == 0
			// Only a search tells whether a known failure has the same causes.
			if !known || after.Stopped == "" && slices.ContainsFunc(before.Results, func(r verdict.Result) bool { return r.Verdict == verdict.Fails }) {
				if run := search.Check(ctx, old, limits); !known || run.Stopped == "" {
					before = run
				}
			}
			runs = append(runs, after, before)
		})
	}
	d, err := diff.Compare(ended(), k.old, k.now, diff.Options{Bounds: bounds, Worlds: append([]string{}, c.worldsOf(k)...), Known: runs})
	if err != nil {
		return err
	}
	k.Moved, k.Causes, k.Worlds = append(k.Moved, d.Verdicts...), d.Causes, append(k.Worlds, d.Worlds...)
	return nil
}

func asRecorded(w *world.World) *verdict.Run {
	run := &verdict.Run{World: w, Stopped: "not searched"}
	for _, p := range w.Properties {
		expected, _ := run.Expected(p)
		run.Results = append(run.Results, verdict.Result{Property: p, Verdict: expected})
	}
	return run
}
