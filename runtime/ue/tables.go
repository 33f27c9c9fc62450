package ue

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/runtime/host"
)

// CallKind is one of the things that a UE does. Each has machines of its own.
type CallKind int

// The kinds.
const (
	BroadcastCall CallKind = iota
	GroupCall
	PrivateCall
	EmergencyAlert

	callKinds = iota
)

// String returns the name under which a whole UE includes the kind's table.
func (k CallKind) String() string { return [...]string{"broadcast", "group", "private", "alert"}[k] }

// The names in the tables that the host reads. effects.go has those that it answers to.
const (
	basicCall, perilCall, emergencyCall = "BASIC_GROUP_CALL", "IMMINENT_PERIL_GROUP_CALL", "EMERGENCY_GROUP_CALL"
	emergencyPrivateCall                = "EMERGENCY_PRIVATE_CALL"

	floorSilent = "silence"
	endOfMedia  = "T203"
)

// outOfCall lists the states, beside the initial one, in which a call is over.
var outOfCall = [callKinds][]string{GroupCall: {"S6", "S7"}, PrivateCall: {"P1"}}

// table is a whole UE, and where in it the host finds things.
type table struct {
	host.Table
	host.MachineInfo
	name, whole string
	service     Service
	roles       [callKinds]role
	parts       map[string]*role
	messages    map[string]*messageInfo
	inputs      map[string]host.InputInfo
	timers      map[string]host.TimerInfo
	settings    []string // all the names by which something can be set
}

// role is the machines of one kind of call. A part that the table lacks has no name.
type role struct {
	kind                  CallKind
	control, typed, floor part // typed holds the call's type
	mediaIn, mediaOut     string
	floorInputs           map[string]string // the whole UE's names for them
}

type part struct{ host.PartInfo }

func (p *part) initial() string {
	if p.Name == "" {
		return ""
	}
	return p.States[0].Name
}

func (p *part) title(state string) string {
	if i := slices.IndexFunc(p.States, func(s host.StateInfo) bool { return s.Name == state }); i >= 0 && p.States[i].Title != "" {
		return p.States[i].Title
	}
	return state
}

type messageInfo struct {
	host.MessageInfo
	role  *role
	bare  string // its name in its own table
	heard bool   // some rule is for it
}

func (m *messageInfo) has(field string) bool {
	return slices.ContainsFunc(m.Fields, func(f host.ValueInfo) bool { return f.Name == field })
}

func newTable(name string, service Service, h host.Table, d *host.Description) (*table, error) {
	t := &table{
		Table: h, MachineInfo: d.Machines[0], name: name, whole: d.Name, service: service, parts: map[string]*role{},
		messages: map[string]*messageInfo{}, inputs: map[string]host.InputInfo{}, timers: map[string]host.TimerInfo{},
	}
	includes := map[string]*role{}
	for kind := range CallKind(callKinds) {
		floor := kind.String() + "Floor"
		t.roles[kind] = role{kind: kind, mediaIn: floor + "_MEDIA", mediaOut: floor + " media", floorInputs: map[string]string{}}
		for _, name := range userInputs {
			t.roles[kind].floorInputs[name] = floor + " " + name
		}
		includes[kind.String()], includes[floor] = &t.roles[kind], &t.roles[kind]
	}
	for _, p := range t.Parts {
		include, _, _ := strings.Cut(p.Name, "_")
		r := includes[include]
		switch t.parts[p.Name] = r; {
		case r == nil:
		case include != r.kind.String():
			r.floor = part{p}
		case r.control.Name == "":
			r.control, r.typed = part{p}, part{p}
		case r.typed.Name == r.control.Name:
			r.typed = part{p}
		}
	}
	for _, m := range d.Messages {
		include, bare, _ := strings.Cut(m.Name, "_")
		t.messages[m.Name] = &messageInfo{m, includes[include], bare, slices.Contains(t.Receives, m.Name)}
	}
	for _, in := range t.Inputs {
		t.inputs[in.Name] = in
	}
	for _, timer := range t.Timers {
		t.timers[timer.Name] = timer
	}
	t.settings = t.settingNames()
	if lacks := t.lacks(); len(lacks) > 0 {
		return nil, fmt.Errorf("table %s needs what this UE does not have:\n  %s", name, strings.Join(lacks, "\n  "))
	}
	return t, nil
}

// lacks names all that the table may ask of its host, and that the host could not do.
func (t *table) lacks() (all []string) {
	need := func(known bool, format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !known && !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	for _, p := range t.Parts {
		need(t.parts[p.Name] != nil, "a use for the machine %s, which belongs to none of group, private, broadcast and alert", p.Name)
	}
	for _, e := range t.Effects {
		_, name := cutPart(e.Name)
		need(effects[name] != nil || strings.HasPrefix(name, "notify "), "the effect %q", name)
		need(!slices.Contains(withBody, name) || len(e.Args) > 0, "the effect %q without an SDP body", name)
	}
	for _, q := range t.Questions {
		_, name := cutPart(q.Name)
		need(questions[name].ask != nil && questions[name].is == q.Type, "an answer to the question %q (%s)", name, q.Type)
	}
	for _, path := range t.Makes {
		_, name := cutPart(path)
		need(makers[name] != nil, "a way to make %q", name)
	}
	for _, name := range slices.Concat(t.Receives, t.Sends) {
		switch m := t.messages[name]; {
		case m.role == nil:
			need(false, "a use for the message %s", name)
		case m.Framing == host.NoCodec:
			need(name == m.role.mediaIn || m.role.kind == PrivateCall && m.bare == "RTP", "a layout for the message %s", m.bare)
		case m.Framing == host.RTCP || m.Channel != "":
			need(m.Framing == host.RTCP && m.Channel == m.role.kind.String(), "a port for the message %s", m.bare)
		case m.role.kind == PrivateCall:
			need(m.has("caller") && m.has("callee"), "a way to tell whose call %s is for, which has no caller and callee", m.bare)
		default:
			need(m.has("groupID"), "a way to tell which group %s is for, which has no groupID", m.bare)
		}
	}
	for _, in := range t.Inputs {
		_, name, _ := strings.Cut(in.Name, " ")
		need(in.Kind == host.User && slices.Contains(userInputs, name), "a command that gives the %s input %q", in.Kind, in.Name)
		for _, v := range in.Values {
			need(v.Optional || slices.Contains(inputValues, v.Name), "a value for %q in the input %q", v.Name, in.Name)
		}
	}
	return all
}

var (
	userInputs  = []string{"initiate", "accept", "reject", "release", "cancel", "upgrade", "downgrade", "alert", "press", "media", "withdraw", "ask position"}
	inputValues = []string{"kind", "target", "callee", "automatic", "emergency"}
)
