package review

import (
	"encoding/json"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/gen/chart"
	"example.com/shall/gen/review/internal/engine"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
)

// failure is a property that fails in one world, with its chart if it has a trace.
type failure struct {
	result
	ID, File, Side string
	Origin         string     // of the table that fails, if that is the old one
	Setting        string     // the world in plain words
	Repeat         bool       // the property fails in an earlier world too, so print leaves this out
	Others         []*failure // of the same property
	Chart          template.HTML
	MSC, Mermaid   string
	Frames         string // JSON
	Try            template.URL
}

// frameData is what the stepper shows at one step of a trace.
type frameData struct {
	Text, Clause string
	Actor, Rule  int // -1 for none
	Places       []place
}

// place is where an actor stands in its diagram.
type place struct{ Actor, Machine, State string }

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
	f := &failure{result: res, ID: id(view, res.World, name), Side: side, Setting: setting}
	if i := slices.IndexFunc(p.Failures, func(o *failure) bool { return o.ID == f.ID }); i >= 0 {
		return p.Failures[i], nil
	}
	for _, o := range p.Failures {
		if o.Side == side && o.Property.Name == name {
			f.Repeat, f.Others, o.Others = true, append(f.Others, o), append(o.Others, f)
		}
	}
	p.Failures = append(p.Failures, f)
	t := res.Trace
	if t == nil {
		return f, nil
	}
	f.File = strings.Join([]string{t.World.Table.Name, res.World, name}, "-")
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
	places := func(s *world.State) (all []place) {
		for i, n := range s.Nodes {
			all = append(all, place{t.World.Members[i].Name, n.Machine.Name, n.State().Name})
		}
		return all
	}
	all := []frameData{{Text: strings.TrimSuffix("At the start, with "+t.Setup(), ", with "), Actor: -1, Rule: -1, Places: places(t.Start)}}
	for _, s := range t.Steps {
		f := frameData{Text: t.World.Members[s.Actor].Name + " " + t.World.Event(s), Clause: s.Clause(), Actor: s.Actor, Rule: -1, Places: places(s.After)}
		if change := s.Change(); change != "" {
			f.Text += ": " + arrow(change)
		}
		if s.Rule != nil {
			f.Rule = s.Rule.Index
		}
		all = append(all, f)
	}
	return all
}

// tryLink opens a trace in "Try it". try.js reads and writes the same form.
func tryLink(t *world.Trace) template.URL {
	var choices []string
	for _, c := range engine.Choices(t) {
		choices = append(choices, strconv.Itoa(c))
	}
	w := t.World
	parts := []string{"try", w.Spec.Name, strconv.Itoa(engine.Size(w)), strconv.Itoa(w.Calls), strings.Join(choices, ".")}
	for _, s := range t.Steps {
		parts = append(parts, scenario.Line(w, s))
	}
	return link(parts...)
}
