package engine

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// What the script knows of a table. The fields keep their Go names there.
type (
	tableData struct {
		Name                            string
		Header                          string // opens a saved scenario
		Format                          int    // of a scenario
		MaxActors, MaxDraws, MaxSignals int
		Texts                           []string
		Types                           []typeData
		Machines                        []machineData
		Messages                        []messageData
		Properties                      []propertyData
		Worlds                          []worldData
	}
	typeData struct {
		Kind     string
		Optional bool
		Size     int
		Names    []string `json:",omitempty"` // of an enumeration's values, or a record's fields
		Of       []int    `json:",omitempty"` // the types of those fields, or of a collection's members
	}
	messageData struct {
		Name   string
		Fields []slotData
	}
	machineData struct {
		Name     string
		Parts    []partData
		States   []stateData
		Slots    []slotData
		Timers   []timerData
		Inputs   []inputData
		Opens    []openData
		Receives map[int]int // the handler of each message that it listens for, or -1
		Clauses  []string    // of the rules
	}
	partData struct {
		Name, Title   string
		State, Exists int // slots; -1 if it always exists
	}
	stateData struct {
		Name, Title string
		Final       bool
	}
	slotData struct {
		Name   string `json:",omitempty"` // none unless it is a variable of the machine, or a field
		Path   string `json:",omitempty"`
		Title  string `json:",omitempty"`
		Type   int
		Part   int        `json:",omitempty"`
		Config bool       `json:",omitempty"`
		Fields []slotData `json:",omitempty"` // of a draft that is kept
	}
	timerData struct {
		Name, Title, Line   string
		Slot, Handler, Part int
		Keyed               bool
		Maximum             time.Duration
	}
	inputData struct {
		Name, Title, Line string
		Handler           int
		Counted           bool
		Opens             []int
	}
	// openData is an input's value, a question or a choice.
	openData struct {
		Name, Path, Title string
		Type              int
		Choice, Optional  bool
		Values            []model.Value // nil if they are the actors
	}
	propertyData struct {
		Name, Title, Kind string
		Quiet             [][]int // by machine, the handlers that have stopped when it is due
		QuietLoss         bool
	}
	worldData struct {
		Name, Title string
		Network     model.Network
		Calls       int
		Delay       time.Duration
		Size, Most  int // the world's own count, and the greatest; 0 if it names its actors one by one
		Groups      []groupData
	}
	groupData struct {
		Name           string
		Machine, Count int
		Hears          []bool // by group
		Inputs, Limits []int
		Values         map[int][]model.Value // by open
		Config         map[int]settingData   // by slot
		Durations      []time.Duration       // by timer
	}
	settingData struct {
		Value  json.RawMessage
		Groups []int `json:",omitempty"`
	}
)

// triedUEs is how many UEs "Try it" offers, unless a world or a run has more.
const triedUEs = 5

var (
	propertyKinds = map[model.PropertyKind]string{
		model.Always: "always", model.Sometimes: "sometimes", model.Eventually: "eventually", model.NoDeadlock: "deadlock", model.Settles: "settles",
	}
	typeKinds = map[model.Kind]string{model.Enumerated: "enumeration", model.Ordinal: "ordered token", model.List: "list"}
)

// describer numbers the types as it meets them.
type describer struct {
	*compiler
	types numbering[model.Type]
}

// describe comes after the programs are written, which is when the questions get their numbers.
func (c *compiler) describe(checked []*world.World) tableData {
	t, d := c.source, &describer{compiler: c}
	data := tableData{
		Name: t.Name, Header: scenario.Mark, Format: scenario.Format, Texts: t.Texts,
		MaxActors: model.MaxActors, MaxDraws: model.MaxDraws, MaxSignals: model.MaxSignals,
	}
	d.types.of(model.Type{Kind: model.Time}) // the clock's
	for _, msg := range t.Messages {
		data.Messages = append(data.Messages, messageData{msg.Name, d.fields(msg)})
	}
	for _, p := range c.programs {
		data.Machines = append(data.Machines, d.machine(p))
	}
	for _, p := range t.Properties {
		data.Properties = append(data.Properties, d.property(p))
	}
	for _, spec := range t.Worlds {
		data.Worlds = append(data.Worlds, d.world(spec, checked))
	}
	for i := 0; i < len(d.types.all); i++ { // a list adds its fields' types
		data.Types = append(data.Types, d.typeOf(d.types.all[i]))
	}
	return data
}

func (d *describer) typeOf(t model.Type) typeData {
	data := typeData{Kind: cmp.Or(typeKinds[t.Kind], t.String()), Optional: t.Optional(), Size: t.Size}
	switch {
	case t.Kind == model.Enumerated:
		data.Names = model.Names(t.Enum.Values)
	case t.Kind == model.List:
		for _, f := range t.Record.Fields {
			data.Names, data.Of = append(data.Names, f.Name), append(data.Of, d.types.of(f.Type))
		}
	case isCollection(t):
		data.Of = []int{d.types.of(t.Element())}
	}
	return data
}

func (d *describer) fields(msg *model.Message) []slotData {
	fields := []slotData{}
	for _, f := range msg.Fields {
		fields = append(fields, slotData{Name: f.Name, Type: d.types.of(f.Type)})
	}
	return fields
}

func (d *describer) machine(p *program) machineData {
	m := p.Machine
	data := machineData{Name: m.Name, Timers: []timerData{}, Receives: map[int]int{}}
	for _, part := range p.Parts {
		data.Parts = append(data.Parts, partData{part.Machine.Name, part.Machine.Title, p.slots.of(part.State), slices.Index(p.Slots, part.Exists)})
	}
	for _, s := range m.States {
		data.States = append(data.States, stateData{s.Name, s.Title, s.Final})
	}
	for _, s := range p.Slots {
		slot := slotData{Type: d.types.of(s.Type), Part: s.Part.Place()}
		if s.Var != nil && s.Var.Kind != model.Observer {
			slot.Name, slot.Path, slot.Title, slot.Config = s.Var.Name, s.Name, s.Var.Title, s.Var.Kind == model.Config
		} else if s.Role == core.Draft && !s.Scratch {
			slot.Fields = d.fields(s.Message)
		}
		data.Slots = append(data.Slots, slot)
	}
	for _, t := range m.Timers {
		upon := model.Trigger{Kind: model.Expiry, Timer: t}
		data.Timers = append(data.Timers, timerData{t.Name, t.Title, line(m, upon), p.slots.of(p.Timers[t.Index]), p.handler(upon), t.Part.Place(), t.Keyed, t.Maximum})
	}
	for _, in := range m.Inputs {
		upon := model.Trigger{Kind: model.User, Input: in}
		input := inputData{in.Path(), in.Title, line(m, upon), p.handler(upon), in.Counted, []int{}}
		for _, f := range in.Fields {
			input.Opens = append(input.Opens, p.opens.of(f))
		}
		data.Inputs = append(data.Inputs, input)
	}
	for _, f := range p.opens.all {
		choice := slices.ContainsFunc(m.Questions, func(q *model.Question) bool { return &q.Field == f && q.Choice })
		data.Opens = append(data.Opens, openData{f.Name, f.Path(), f.Title, d.types.of(f.Type), choice, f.Optional, f.Values})
	}
	for _, msg := range d.source.Messages {
		if d.source.Listens(m, msg) {
			data.Receives[msg.Index] = p.handler(model.Trigger{Kind: model.Receive, Message: msg})
		}
	}
	for _, r := range m.Rules {
		data.Clauses = append(data.Clauses, r.Clause)
	}
	return data
}

// line words an input or an expiry as a scenario does, without its actor.
func line(m *model.Machine, upon model.Trigger) string {
	nameless := &world.World{Members: []*world.Member{{Machine: m}}}
	return strings.TrimSpace(scenario.Line(nameless, world.Step{Action: world.Action{Trigger: upon}}))
}

func (d *describer) property(p *model.Property) propertyData {
	data := propertyData{Name: p.Name, Title: p.Title, Kind: propertyKinds[p.Kind], QuietLoss: p.Quiet.Loss}
	for _, program := range d.programs {
		handlers := []int{}
		for _, upon := range p.Quiet.Triggers {
			if h := program.handler(upon); h >= 0 {
				handlers = append(handlers, h)
			}
		}
		data.Quiet = append(data.Quiet, handlers)
	}
	return data
}

func (d *describer) world(spec *model.World, checked []*world.World) worldData {
	data := worldData{Name: spec.Name, Title: spec.Title, Network: spec.Network, Calls: spec.Calls, Delay: spec.Delay}
	if g := counted(spec); g != nil {
		data.Size, data.Most = g.Count, max(g.Count, triedUEs)
	}
	for _, w := range checked {
		if w.Spec == spec {
			data.Delay, data.Most = w.Delay, max(data.Most, size(w))
		}
	}
	for _, g := range spec.Groups {
		data.Groups = append(data.Groups, d.group(spec, g))
	}
	return data
}

func (d *describer) group(spec *model.World, g *model.Group) groupData {
	data := groupData{Name: g.Name, Machine: g.Machine.Index, Count: g.Count, Inputs: []int{}, Values: map[int][]model.Value{}, Config: map[int]settingData{}}
	for _, other := range spec.Groups {
		data.Hears = append(data.Hears, spec.InRange(g, other))
	}
	for _, in := range g.Inputs {
		data.Inputs, data.Limits = append(data.Inputs, slices.Index(g.Machine.Inputs, in)), append(data.Limits, g.Limits[in])
	}
	for i, f := range d.programs[g.Machine.Index].opens.all {
		if values := g.Values[f]; values != nil {
			data.Values[i] = values
		}
	}
	for v, setting := range g.Config {
		fixed := settingData{Value: constant(v.Type, setting.Value)}
		for _, other := range setting.Groups {
			fixed.Groups = append(fixed.Groups, slices.Index(spec.Groups, other))
		}
		data.Config[v.Index] = fixed
	}
	for _, t := range g.Machine.Timers {
		data.Durations = append(data.Durations, (&world.World{Spec: spec}).Duration(t))
	}
	return data
}

// counted returns the group whose size can change, or nil.
func counted(spec *model.World) *model.Group {
	if i := slices.IndexFunc(spec.Groups, func(g *model.Group) bool { return g.Count > 0 }); i >= 0 {
		return spec.Groups[i]
	}
	return nil
}

func size(w *world.World) (size int) {
	for _, m := range w.Members {
		if m.Group == counted(w.Spec) {
			size++
		}
	}
	return size
}
