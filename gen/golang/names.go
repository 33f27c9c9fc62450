package golang

import (
	"cmp"
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// names is the Go name of everything in a table.
type names struct {
	pkg     *scope
	of      map[model.Named]string // for a variable, its field of Config or its accessor
	private map[model.Named]string // a variable's field; a field's getter; an enumeration's lists start with it
	inputs  []*model.Input         // one of each name, for machines share them; the signals last
	rule    map[*model.Rule]ruleNames
}

// ruleNames is a rule's constant, and its event in looplab/fsm.
type ruleNames struct{ constant, event string }

// machineNames is the names of what is generated for a machine.
type machineNames struct {
	filePrefix                                       string
	state, config, effects, plain, library, recorder string // types
	part, firing                                     string // more, of a queued machine
	defaults, newPlain, newLibrary                   string // functions
	memory                                           string
	hidden                                           map[string]string // the other unexported ones, by placeholder

	members   *scope
	parts     map[*core.Part]string // their constants
	choosers  map[*core.Part]string
	takers    map[*core.Part]string
	partFiles map[*core.Part]string
	valued    map[*model.Input]string // the types of inputs that have values
	kept      map[*core.Slot]string   // the drafts that outlast an event
	resets    map[*core.Procedure]string
}

func (m *machine) replacer() *strings.Replacer {
	pairs := []string{"$State", m.state, "$Config", m.config, "$Effects", m.effects, "$Machine", m.plain, "$FSM", m.library, "$Recorder", m.recorder,
		"$Part", m.part, "$Firing", m.firing, "$Default", m.defaults, "$NewFSM", m.newLibrary, "$New", m.newPlain, "$memory", m.memory}
	for _, name := range hiddenNames {
		pairs = append(pairs, "$"+name, m.hidden[name])
	}
	return strings.NewReplacer(pairs...)
}

// The names that generated code uses for itself, in each scope, beside those of the support files.
var (
	hiddenNames  = strings.Fields("stateNames stateTitles transitions newMemory replay hostedEffects newHosted turn charts partNames partOf")
	packageNames = strings.Fields(`Event Input Timer Rule Ignored Message Set Queue SetOf QueueOf ParseInput Timers Decode Example ExampleDecode FuzzDecode
		ErrInvalid ErrTruncated ErrUnknownMessage inputNames timerNames citation citations layouts description messageOf unmarshal`)
	memberNames = strings.Fields(`State Step Can Inputs Running Unhandled String Current AvailableTransitions
		config fx running keys state exists turn queue fired libraries handle describe preview find cell stateName runs report
		startTimer startTimerFor startTimerBetween stopTimer startKeyed startKeyedFor startKeyedBetween stopKeyed stopEveryKey dropKey now since
		step complete expire dispatch choose take fire give enter rewind transit chosen rule posted tell arrived post
		bridge library events callbacks steps busy open afterSteps commit perform allows`)
	queuedNames  = strings.Fields("StateOf Exists Fired RunningFor")
	messageNames = strings.Fields("Sender Trigger String MarshalBinary UnmarshalBinary")
	localNames   = strings.Fields("m msg user expiry r h state was to")
	// vetted are the names of methods that go vet holds to the standard library's signatures.
	vetted = strings.Fields("GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML UnreadByte UnreadRune WriteByte")
)

// methodScope is for the methods of a type that gets one for each of some things.
func methodScope[T model.Named](things []T, reserved ...[]string) *scope {
	s := newScope(slices.Concat(append(reserved, vetted)...)...)
	if slices.ContainsFunc(things, func(t T) bool { return exported(t.Declared().Name) == "Error" }) { // the type may be an error
		s = s.within("Is", "As", "Unwrap")
	}
	return s
}

// own is a declaration's name in Go, after its part's if it has one.
func own(d *model.Decl, name string) string {
	if d.Part != nil && d.Part.Whole != nil {
		return exported(d.Part.Name) + name
	}
	return name
}

func (g *generator) nameAll(support []*piece) {
	g.names = names{pkg: newScope(packageNames...), of: map[model.Named]string{}, private: map[model.Named]string{}, rule: map[*model.Rule]ruleNames{}}
	pkg := g.pkg
	for _, p := range support {
		for _, name := range p.names {
			pkg.taken[name] = pkg.taken[name] || p.receiver == ""
		}
	}
	for name := range packages {
		pkg.taken[name] = true
	}
	pkg.taken["Expiry"], pkg.taken["DecodeOn"] = slices.ContainsFunc(g.machines, (*machine).keyed), g.framed()
	for _, m := range g.machines {
		g.wantMachine(m)
	}
	slices.SortStableFunc(g.inputs, func(a, b *model.Input) int { return int(model.Truth(a.Signal) - model.Truth(b.Signal)) })
	for _, e := range g.Enums {
		g.want(pkg, e, exported(e.Name), "Type")
		for _, v := range e.Values {
			g.want(pkg, v, exported(e.Name)+exported(v.Name), "Value")
			pkg.wants[len(pkg.wants)-1].what = e.Name + "." + v.Name
		}
	}
	for _, r := range g.records() {
		g.want(pkg, r, exported(r.Name), "Record")
		g.nameFields(r.Fields, "String")
	}
	for _, msg := range g.Messages {
		g.want(pkg, msg, exported(msg.Name), "Message")
		if acknowledged(msg) {
			g.nameFields(msg.Fields, append(slices.Clone(messageNames), "AckRequested")...)
		} else {
			g.nameFields(msg.Fields, messageNames...)
		}
	}
	pkg.settle()
	for _, e := range g.Enums {
		g.private[e] = pkg.fresh(unexported(g.of[e]) + "Value")
		pkg.taken[g.private[e]+"Names"], pkg.taken[g.private[e]+"Codes"] = true, true
	}
	files := newScope()
	for _, m := range g.machines {
		g.nameInside(m)
		g.nameRules(m)
		if len(g.machines) > 1 {
			m.filePrefix = files.fresh(strings.ToLower(exported(m.Machine.Name)) + "_") // case does not tell files apart everywhere
		}
		for _, part := range m.Parts {
			if m.Machine.Parts != nil {
				m.partFiles[part] = files.fresh(strings.ToLower(exported(part.Machine.Name)) + "_")
			}
		}
	}
}

func (g *generator) want(s *scope, thing model.Named, name, kind string) {
	d := thing.Declared()
	s.wants = append(s.wants, want{what: d.Path(), name: name, kind: kind, set: func(name string) { g.of[thing] = name }})
}

// prefix starts a machine's package-level names, if the table has several.
func (g *generator) prefix(m *machine) string {
	name := exported(m.Machine.Name)
	switch {
	case len(g.machines) == 1:
		return ""
	case !token.IsExported(name):
		return "Machine" + name
	}
	return name
}

// wantMachine asks for a machine's package-level names.
func (g *generator) wantMachine(m *machine) {
	pkg, prefix := g.pkg, g.prefix(m)
	m.parts, m.valued = map[*core.Part]string{}, map[*model.Input]string{}
	fixed := func(name *string, pattern string) {
		pkg.wants = append(pkg.wants, want{m.Machine.Name + pattern, fmt.Sprintf(pattern, prefix), "", true, func(final string) { *name = final }})
	}
	fixed(&m.state, "%sState")
	fixed(&m.config, "%sConfig")
	fixed(&m.effects, "%sEffects")
	fixed(&m.plain, "%sMachine")
	fixed(&m.library, "%sFSM")
	fixed(&m.recorder, "%sRecorder")
	fixed(&m.defaults, "Default%sConfig")
	fixed(&m.newPlain, "New%s")
	fixed(&m.newLibrary, "New%sFSM")
	if m.queued {
		fixed(&m.part, "%sPart")
		fixed(&m.firing, "%sFiring")
		for _, p := range m.Parts {
			pkg.wants = append(pkg.wants, want{p.Machine.Name, prefix + "Part" + exported(p.Machine.Name), "Part", false, func(name string) { m.parts[p] = name }})
		}
	}
	first := len(pkg.wants)
	for _, s := range m.Machine.States {
		g.want(pkg, s, prefix+own(&s.Decl, asWritten(s.Name)), "State")
	}
	for _, t := range m.Machine.Timers {
		g.want(pkg, t, prefix+own(&t.Decl, asWritten(t.Name)), "Timer")
	}
	for i := first; i < len(pkg.wants); i++ {
		pkg.wants[i].what = m.Machine.Name + "." + pkg.wants[i].what
	}
	for _, in := range m.Machine.Inputs {
		name := "User" + exported(in.Name)
		if in.Signal {
			name = own(&in.Decl, "Signal"+exported(in.Name))
		}
		if g.shared(in) == nil {
			g.inputs = append(g.inputs, in)
			g.want(pkg, in, name, "Input")
		}
		if in.Fields != nil {
			pkg.wants = append(pkg.wants, want{m.Machine.Name + "." + in.Name, prefix + name + "With", "Values", false, func(name string) { m.valued[in] = name }})
			g.nameFields(in.Fields, "Trigger", "String")
		}
	}
}

// shared returns the input that stands for all those of one name.
func (g *generator) shared(in *model.Input) *model.Input {
	if i := slices.IndexFunc(g.inputs, func(other *model.Input) bool { return other.Path() == in.Path() && other.Signal == in.Signal }); i >= 0 {
		return g.inputs[i]
	}
	return nil
}

func (g *generator) input(in *model.Input) string { return g.of[g.shared(in)] }

func (g *generator) nameFields(list []*model.Field, reserved ...string) {
	fields := newScope(reserved...)
	for _, f := range list {
		g.want(fields, f, exported(f.Name), "Field")
	}
	fields.settle()
	for _, f := range list {
		g.private[f] = fields.fresh("Get" + g.of[f])
	}
}

// nameInside names a machine's variables, effects and methods.
func (g *generator) nameInside(m *machine) {
	prefix := g.prefix(m)
	m.memory, m.hidden = g.pkg.fresh(unexported(prefix+"Memory")), map[string]string{}
	for _, name := range hiddenNames {
		m.hidden[name] = g.pkg.fresh(unexported(prefix + exported(name)))
	}
	vars := m.Machine.VarsOf(model.Stored, model.Flag)
	config, members := newScope("Self"), methodScope(vars, memberNames, []string{m.memory})
	if m.queued {
		members = members.within(queuedNames...)
	}
	for _, v := range m.Machine.VarsOf(model.Config) {
		g.want(config, v, own(&v.Decl, exported(v.Name)), "Value")
	}
	for _, v := range vars {
		g.want(members, v, own(&v.Decl, exported(v.Name)), "Value")
	}
	config.settle()
	members.settle()
	for _, v := range vars {
		g.private[v] = members.fresh(unexported(g.of[v]))
	}
	for _, q := range m.questions {
		g.private[q] = members.fresh(unexported(own(&q.Decl, asking(q))))
	}
	m.members, m.kept, m.resets = members, map[*core.Slot]string{}, map[*core.Procedure]string{}
	m.choosers, m.takers, m.partFiles = map[*core.Part]string{}, map[*core.Part]string{}, map[*core.Part]string{}
	for _, s := range m.Slots {
		if s.Role == core.Draft && !s.Scratch {
			m.kept[s] = members.fresh("last" + exported(s.Name))
		}
	}
	for _, p := range m.Parts {
		m.choosers[p], m.takers[p] = members.fresh("choose"+exported(p.Machine.Name)), members.fresh("take"+exported(p.Machine.Name))
	}
	for _, p := range m.Procedures {
		if p.Rule == nil {
			m.resets[p] = members.fresh("reset" + exported(p.Part.Machine.Name))
		}
	}
	g.nameCalls(m)
}

// asking is a question's name; a choice's begins with May.
func asking(q *model.Question) string {
	if q.Choice {
		return "May" + exported(q.Name)
	}
	return exported(q.Name)
}

var notDigits = regexp.MustCompile(`[^0-9A-Za-z]+`)

func label(r *model.Rule) string {
	return strings.Trim(notDigits.ReplaceAllString(r.Clause, "_"), "_") + exported(r.Case)
}

func (g *generator) nameRules(m *machine) {
	events := map[string]bool{"event": true, "reset": m.queued}
	for _, r := range m.Machine.Rules {
		cite, part := r.Cite(), ""
		if m.Machine.Parts != nil {
			cite, part = r.Part.Name+" "+cite, exported(r.Part.Name)
		}
		event := cite
		for i := 2; events[event]; i++ {
			event = fmt.Sprintf("%s #%d", cite, i)
		}
		events[event] = true
		name := g.prefix(m) + part + "Rule" + label(r)
		if !token.IsExported(name) {
			name = "Part" + name
		}
		g.rule[r] = ruleNames{g.pkg.fresh(name), event}
	}
}

// procedureName is for the method that takes a rule's steps.
func procedureName(r *model.Rule) string {
	name := cmp.Or(phrase(r.Title), "rule"+label(r))
	if r.Part.Whole != nil {
		return unexported(r.Part.Name) + strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}
