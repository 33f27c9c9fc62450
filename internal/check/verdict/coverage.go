package verdict

import (
	"maps"
	"slices"
	"strings"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Seen is the states, rules and branches that some runs have met.
type Seen struct {
	States map[*model.State]bool
	Rules  map[*model.Rule]bool
	Arms   map[*model.Arm]bool
	// Witnessed holds the sometimes properties that came true.
	Witnessed map[*model.Property]bool
}

// NewSeen returns an empty Seen.
func NewSeen() *Seen {
	return &Seen{map[*model.State]bool{}, map[*model.Rule]bool{}, map[*model.Arm]bool{}, map[*model.Property]bool{}}
}

// Start notes the states in which an actor starts.
func (s *Seen) Start(a *interp.Actor) {
	for _, p := range a.Parts {
		if a.Has(p) {
			s.States[a.StateOf(p)] = true
		}
	}
}

// Add notes the rules that an event fired, and the states that they left and entered.
func (s *Seen) Add(fired []interp.Firing) {
	for _, f := range fired {
		s.Rules[f.Rule], s.States[f.From], s.States[f.To] = true, true, true
		for _, a := range f.Arms {
			s.Arms[a] = true
		}
	}
}

// Merge adds all that another has met.
func (s *Seen) Merge(other *Seen) {
	maps.Copy(s.States, other.States)
	maps.Copy(s.Rules, other.Rules)
	maps.Copy(s.Arms, other.Arms)
	maps.Copy(s.Witnessed, other.Witnessed)
}

// Missing words the states (for EveryState) or the rules and branches (for
// EveryRule) that were never met, among the machines of some worlds' actors. It
// leaves out what the table says cannot be met, and is "" when there are none.
func (s *Seen) Missing(t *model.Table, kind model.PropertyKind, worlds ...*model.World) string {
	var missing []string
	for _, part := range t.Parts() {
		acts := slices.ContainsFunc(worlds, func(w *model.World) bool {
			return slices.ContainsFunc(w.Groups, func(g *model.Group) bool { return g.Machine == part.Actor() })
		})
		if !acts || part.Included != "" {
			continue
		}
		for _, name := range s.missingOf(part, kind, t.Pooled) {
			if len(t.Parts()) > 1 {
				name = part.Name + " " + name
			}
			missing = append(missing, name)
		}
	}
	switch {
	case missing == nil:
		return ""
	case kind == model.EveryState:
		return "never reached: " + strings.Join(missing, ", ")
	}
	return "never fired: " + strings.Join(missing, ", ")
}

func (s *Seen) missingOf(part *model.Machine, kind model.PropertyKind, pooled bool) (missing []string) {
	if kind == model.EveryState {
		for _, state := range part.States {
			if !s.States[state] && (state.Unused == "" || !pooled) {
				missing = append(missing, state.Name)
			}
		}
		return missing
	}
	for _, r := range part.Rules {
		switch {
		case r.Unfired != "":
		case !s.Rules[r]:
			missing = append(missing, r.Cite())
		default:
			missing = append(missing, s.missingArms(r.Steps)...)
		}
	}
	return missing
}

// missingArms names the branches never taken, and none of those within them.
func (s *Seen) missingArms(steps []*model.Step) (missing []string) {
	for _, step := range steps {
		missing = append(missing, s.missingArms(step.Body)...)
		for _, a := range step.Arms {
			switch {
			case a.Unfired != "":
			case !s.Arms[a]:
				missing = append(missing, a.Cite())
			default:
				missing = append(missing, s.missingArms(a.Steps)...)
			}
		}
	}
	return missing
}

// Lacks words what a sometimes property, or one of coverage, still needs. It is "" if nothing.
func (s *Seen) Lacks(t *model.Table, p *model.Property, worlds ...*model.World) string {
	switch {
	case p.Kind != model.Sometimes:
		return s.Missing(t, p.Kind, worlds...)
	case s.Witnessed[p]:
		return ""
	}
	return "it never happens"
}

// Pooled reports whether a property counts what happens in any of its table's
// worlds. A sometimes property does not if some world records that it fails there.
func Pooled(t *model.Table, p *model.Property) bool {
	if p.Kind == model.Sometimes {
		return t.Pooled && !slices.ContainsFunc(t.Worlds, func(w *model.World) bool { return w.Expect[p.Name] != "" })
	}
	return t.Pooled && (p.Kind == model.EveryState || p.Kind == model.EveryRule)
}

// Pool decides the Pooled properties over all the searches of one table. One holds
// if the runs have met everything between them, and fails only if every world was
// searched and cannot meet something. If some were not searched, it is Partial.
func Pool(runs []*Run) {
	seen, possible, searched := NewSeen(), NewSeen(), map[*model.World]bool{}
	for _, r := range runs {
		if r.Seen != nil {
			seen.Merge(r.Seen)
		}
		if r.Possible != nil {
			possible.Merge(r.Possible)
			searched[r.World.Spec] = true
		}
	}
	for _, r := range runs {
		t := r.World.Table
		whole := !slices.ContainsFunc(t.Worlds, func(w *model.World) bool { return !searched[w] })
		for i := range r.Results {
			res := &r.Results[i]
			if r.Seen == nil || !Pooled(t, res.Property) {
				continue
			}
			unseen, impossible := seen.Lacks(t, res.Property, t.Worlds...), possible.Lacks(t, res.Property, t.Worlds...)
			switch res.Detail, res.Partial = "", false; {
			case unseen == "":
				res.Verdict = Holds
			case whole && impossible != "":
				res.Verdict, res.Detail = Fails, impossible
			default:
				res.Verdict, res.Partial = Inconclusive, r.Possible != nil && !whole
				if res.Property.Kind != model.Sometimes {
					res.Detail = strings.Replace(unseen, "never", "not", 1)
				}
			}
		}
	}
}
