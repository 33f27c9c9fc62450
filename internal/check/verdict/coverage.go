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
}

// NewSeen returns an empty Seen.
func NewSeen() *Seen {
	return &Seen{map[*model.State]bool{}, map[*model.Rule]bool{}, map[*model.Arm]bool{}}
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
		for _, name := range s.missingOf(part, kind) {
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

func (s *Seen) missingOf(part *model.Machine, kind model.PropertyKind) (missing []string) {
	if kind == model.EveryState {
		for _, state := range part.States {
			if !s.States[state] && state.Unused == "" {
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

// Pool decides every-state-reached and every-rule-fires over all the searches of
// one table, if it counts what happens in any of its worlds. They hold if the runs
// have met everything between them, and fail only if every world was searched to
// the end. Otherwise they stay Partial.
func Pool(runs []*Run) {
	if len(runs) == 0 || !runs[0].World.Table.Pooled {
		return
	}
	t, seen, searched := runs[0].World.Table, NewSeen(), map[*model.World]bool{}
	for _, r := range runs {
		if r.Seen != nil {
			seen.Merge(r.Seen)
			searched[r.World.Spec] = r.SeenAll
		}
	}
	whole := !slices.ContainsFunc(t.Worlds, func(w *model.World) bool { return !searched[w] })
	for _, r := range runs {
		for i := range r.Results {
			res := &r.Results[i]
			if r.Seen == nil || !covers(res.Property) {
				continue
			}
			switch res.Detail, res.Partial = seen.Missing(t, res.Property.Kind, t.Worlds...), false; {
			case res.Detail == "":
				res.Verdict = Holds
			case whole:
				res.Verdict = Fails
			default:
				res.Verdict, res.Partial = Inconclusive, r.SeenAll
			}
		}
	}
}

func covers(p *model.Property) bool { return p.Kind == model.EveryState || p.Kind == model.EveryRule }
