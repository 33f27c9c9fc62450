package golang

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// names is the Go name of everything in a table.
type names struct {
	of       map[model.Named]string // for a variable, its field of Config or its accessor
	private  map[model.Named]string // a variable's field; an enumeration's lists start with it
	inputs   []*model.Input         // one of each name: machines share them
	rule     map[*model.Rule]ruleNames
	machines []*machine
}

// ruleNames is a rule's constant, the method with its steps, and its event in looplab/fsm.
type ruleNames struct{ constant, steps, event string }

// machine is a machine with the names of what is generated for it.
type machine struct {
	*model.Machine
	filePrefix                                       string
	state, config, effects, plain, library, recorder string // types
	defaults, newPlain, newLibrary                   string // functions
	memory, newMemory, stateNames, stateTitles       string
	transitions, replay                              string
	calls                                            []*call
}

// The names that generated code uses for itself, in each scope.
var (
	packageNames = strings.Fields(`Event Input Timer Rule Ignored Message Identity Text Opaque Token Set Queue Record
		NewToken SetOf QueueOf ParseInput Timers Decode Replay Example ExampleDecode FuzzDecode
		ErrBusy ErrAsync ErrInvalid ErrTruncated ErrUnknownMessage input timer`)
	machineNames = strings.Fields(`State Step Can Inputs Running Unhandled String Current AvailableTransitions
		config fx running state handle startTimer stopTimer describe preview
		bridge library events callbacks steps busy open afterSteps commit perform allows`)
	messageNames = strings.Fields("Sender Trigger String MarshalBinary UnmarshalBinary")
	localNames   = strings.Fields("m msg r state to equal fmt")
)

func nameAll(t *model.Table) (*names, error) {
	n := &names{of: map[model.Named]string{}, private: map[model.Named]string{}, rule: map[*model.Rule]ruleNames{}}
	var errs diag.List
	pkg := newScope(packageNames...)
	for _, m := range t.Machines {
		n.wantMachine(pkg, m, len(t.Machines) > 1)
	}
	for _, e := range t.Enums {
		n.want(pkg, e, "type", exported(e.Name), "Type")
		for _, v := range e.Values {
			n.want(pkg, v, "value", exported(e.Name)+exported(v.Name), "Value")
		}
	}
	for _, msg := range t.Messages {
		n.want(pkg, msg, "message", exported(msg.Name), "Message")
		n.nameFields(msg, &errs)
	}
	pkg.settle(&errs)
	for _, e := range t.Enums {
		n.private[e] = pkg.fresh(unexported(n.of[e]) + "Value")
	}
	files := newScope()
	for _, m := range n.machines {
		n.nameInside(pkg, m, &errs)
		if m.filePrefix != "" {
			m.filePrefix = files.fresh(m.filePrefix + "_") // case does not tell files apart everywhere
		}
	}
	return n, errs.Err()
}

func (n *names) want(s *scope, thing model.Named, kind, name, suffix string) {
	s.wants = append(s.wants, want{thing.Declared(), kind, name, suffix, func(name string) { n.of[thing] = name }})
}

// wantMachine asks for a machine's package-level names. With several machines,
// each starts with the machine's own.
func (n *names) wantMachine(pkg *scope, source *model.Machine, several bool) {
	m, prefix := &machine{Machine: source}, ""
	if several {
		prefix = exported(m.Name)
		m.filePrefix = strings.ToLower(prefix)
	}
	n.machines = append(n.machines, m)
	for _, fixed := range []struct {
		name    *string
		pattern string
	}{
		{&m.state, "%sState"}, {&m.config, "%sConfig"}, {&m.effects, "%sEffects"}, {&m.plain, "%sMachine"}, {&m.library, "%sFSM"},
		{&m.recorder, "%sRecorder"}, {&m.defaults, "Default%sConfig"}, {&m.newPlain, "New%s"}, {&m.newLibrary, "New%sFSM"},
	} {
		pkg.wants = append(pkg.wants, want{&m.Decl, "machine", fmt.Sprintf(fixed.pattern, prefix), "", func(name string) { *fixed.name = name }})
	}
	for _, s := range m.States {
		n.want(pkg, s, "state", prefix+asWritten(s.Name), "State")
	}
	for _, t := range m.Timers {
		n.want(pkg, t, "timer", prefix+asWritten(t.Name), "Timer")
	}
	for _, in := range m.Inputs {
		if model.Find(n.inputs, in.Name) == nil {
			n.inputs = append(n.inputs, in)
			n.want(pkg, in, "input", "User"+exported(in.Name), "Input")
		}
	}
}

func (n *names) input(in *model.Input) string { return n.of[model.Find(n.inputs, in.Name)] }

func (n *names) nameFields(msg *model.Message, errs *diag.List) {
	fields := newScope(messageNames...)
	for _, f := range msg.Fields {
		n.want(fields, f, "field", exported(f.Name), "Field")
	}
	fields.settle(errs)
	for _, f := range msg.Fields {
		n.private[f] = fields.fresh("Get" + n.of[f])
	}
}

var notDigits = regexp.MustCompile(`[^0-9A-Za-z]+`)

// nameInside names a machine's variables, effects and rules.
func (n *names) nameInside(pkg *scope, m *machine, errs *diag.List) {
	prefix := strings.TrimSuffix(m.plain, "Machine")
	hidden := func(name string) string { return pkg.fresh(unexported(prefix + name)) }
	m.memory, m.stateNames, m.stateTitles, m.transitions = hidden("Memory"), hidden("StateNames"), hidden("StateTitles"), hidden("Transitions")
	m.newMemory, m.replay = pkg.fresh("new"+prefix+"Memory"), pkg.fresh("replay"+m.plain)

	config, members := newScope("Self"), newScope(append(slices.Clone(machineNames), m.memory)...)
	for _, v := range m.VarsOf(model.Config) {
		n.want(config, v, "config", exported(v.Name), "Value")
	}
	for _, v := range m.VarsOf(model.Stored, model.Flag) {
		n.want(members, v, "variable", exported(v.Name), "Value")
	}
	config.settle(errs)
	members.settle(errs)
	for _, v := range m.VarsOf(model.Stored, model.Flag) {
		n.private[v] = members.fresh(unexported(n.of[v]))
	}
	n.nameCalls(m, errs)

	events := newScope("event")
	for _, r := range m.Rules {
		label := strings.Trim(notDigits.ReplaceAllString(r.Clause, "_"), "_") + exported(r.Case)
		event := r.Cite()
		for i := 2; events.taken[event] != ""; i++ {
			event = fmt.Sprintf("%s #%d", r.Cite(), i)
		}
		events.taken[event] = "a rule"
		n.rule[r] = ruleNames{pkg.fresh(prefix + "Rule" + label), members.fresh(cmp.Or(phrase(r.Title), "rule"+label)), event}
	}
}
