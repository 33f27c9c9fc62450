package review

import (
	"encoding/json"
	"html/template"
	"slices"
	"strings"
	"time"

	"example.com/shall/gen/chart"
	"example.com/shall/gen/review/internal/engine"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
)

// failure is a property that fails in one world, with its chart if it has a trace.
type failure struct {
	result
	ID, File, Side string
	Origin         string          // of the table that fails, if that is the old one
	Setting        string          // the world in plain words
	Delay          time.Duration   // of the world, if the trace has times
	Repeat         bool            // the property fails in an earlier world too, so print leaves this out
	Others         []*failure      // of the same property
	Linked         map[string]bool // those of BrokenBy that are clauses on the page
	Chart          template.HTML
	MSC, Mermaid   string
	Frames         string // JSON
	Try            template.URL
}

// frameData is what the stepper shows at one step of a trace.
type frameData struct {
	Text    string
	Actor   int      // -1 at the start
	Moves   []place  `json:",omitempty"` // those that differ from the frame before
	Fired   []firing `json:",omitempty"`
	Ignored string   `json:",omitempty"` // the clause that says to
}

// place is where an actor stands in a machine's diagram. A machine that does not exist has no state.
type place struct{ Actor, Machine, State string }

// firing is a rule that a step took.
type firing struct {
	Machine, From, To, Clause, Arms string
	Rule                            int
}

func (p *page) addFailures(runs []*verdict.Run) error {
	for _, row := range p.Verdicts.Failing {
		for i, res := range row.Results {
			if res.Verdict != verdict.Fails {
				continue
			}
			if _, err := p.addFailure(res, newSide, runs[i].World.Spec.Title); err != nil {
				return err
			}
		}
	}
	return nil
}

// addFailure returns the failure that it adds, or the one that the page already has.
func (p *page) addFailure(res result, side, setting string) (*failure, error) {
	view, name := "failure", res.Property.Name
	if side == oldSide {
		view = "old-failure"
	}
	f := &failure{result: res, ID: id(view, res.World, name), Side: side, Setting: setting, Linked: map[string]bool{}}
	if i := slices.IndexFunc(p.Failures, func(o *failure) bool { return o.ID == f.ID }); i >= 0 {
		return p.Failures[i], nil
	}
	for _, o := range p.Failures {
		if o.Side == side && o.Property.Name == name {
			f.Repeat, f.Others, o.Others = true, append(f.Others, o), append(o.Others, f)
		}
	}
	for _, c := range p.Clauses {
		f.Linked[c.Number] = side == newSide
	}
	p.Failures = append(p.Failures, f)
	t := res.Trace
	if t == nil {
		return f, nil
	}
	f.File = strings.Join([]string{t.World.Table.Name, res.World, name}, "-")
	if t.Times != nil {
		f.Delay = t.World.Delay
	}
	if side == newSide {
		f.Try = tryLink(t)
	}
	c, texts := chart.Counterexample(t, res.Property), map[string]string{}
	for _, format := range []string{".svg", ".msc", ".mmd"} {
		data, err := c.Render(format)
		if err != nil {
			return nil, err
		}
		texts[format] = string(data)
	}
	f.Chart, f.MSC, f.Mermaid = template.HTML(texts[".svg"]), texts[".msc"], texts[".mmd"] // package picture escapes all its text
	data, err := json.Marshal(frames(t))
	f.Frames = string(data)
	return f, err
}

func frames(t *world.Trace) []frameData {
	w, now := t.World, map[place]string{}
	moves := func(s *world.State) (all []place) {
		for i, n := range s.Nodes {
			for _, part := range n.Parts {
				at, state := place{Actor: w.Members[i].Name, Machine: part.Machine.Name}, ""
				if n.Has(part) {
					state = n.StateOf(part).Name
				}
				if now[at] != state {
					now[at], all = state, append(all, place{at.Actor, at.Machine, state})
				}
			}
		}
		return all
	}
	all := []frameData{{Text: strings.TrimSuffix("At the start, with "+t.Setup(), ", with "), Actor: -1, Moves: moves(t.Start)}}
	for i, s := range t.Steps {
		f := frameData{Text: w.Members[s.Actor].Name + " " + w.Event(s), Actor: s.Actor, Moves: moves(s.After)}
		if t.Times != nil {
			f.Text = "At " + t.Times[i].String() + ", " + f.Text
		}
		if change := s.Change(); change != "" {
			f.Text += ": " + arrow(change)
		}
		for _, fired := range s.Fired {
			var arms []string
			for _, a := range fired.Arms {
				arms = append(arms, strings.TrimPrefix(a.Label, "step "))
			}
			f.Fired = append(f.Fired, firing{fired.Rule.Part.Name, fired.From.Name, fired.To.Name, fired.Rule.Clause, strings.Join(arms, "; "), fired.Rule.Index})
		}
		if s.Rule == nil {
			f.Ignored = s.Clause()
		}
		all = append(all, f)
	}
	return all
}

// tryLink opens a trace in "Try it".
func tryLink(t *world.Trace) template.URL {
	return link(append([]string{"try"}, engine.Address(t)...)...)
}
