package scenario

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// peerMachine names the machine of a peer: an actor from outside the table, such
// as a test system, which hears everything and sends what the script says.
const peerMachine = "outside peer"

// peers returns a table and a world that have the named peers too.
func (r *reader) peers(t *model.Table, spec *model.World, n *node) (*model.Table, *model.World) {
	if len(r.Items(n)) == 0 {
		return t, spec
	}
	m := &model.Machine{Decl: model.Decl{Name: peerMachine, Index: len(t.Machines)}}
	m.States = []*model.State{{Decl: model.Decl{Name: "outside", Part: m}, Final: true}}
	for i, msg := range t.Messages {
		in := &model.Input{Decl: model.Decl{Name: "send " + msg.Name, Index: i, Part: m}, Fields: msg.Fields}
		send := &model.Step{Kind: model.Send, Message: msg, Fields: []model.Assignment{}}
		for _, f := range msg.Fields {
			send.Fields = append(send.Fields, model.Assignment{Field: f, Value: &model.Expr{Op: model.OpGiven, Name: "user", Type: f.Type, Field: f}})
		}
		m.Inputs, m.Rules = append(m.Inputs, in), append(m.Rules,
			&model.Rule{In: m.States, Part: m, Upon: model.Trigger{Kind: model.User, Input: in}, Steps: []*model.Step{send}},
			&model.Rule{In: m.States, Part: m, Upon: model.Trigger{Kind: model.Receive, Message: msg}})
	}
	table, wider := *t, *spec
	table.Machines, wider.Groups, wider.Hears = append(slices.Clip(t.Machines), m), slices.Clip(spec.Groups), slices.Clip(spec.Hears)
	for _, item := range r.Items(n) {
		if words := split(item); len(words) != 1 {
			r.Fail(item, "a peer's name is one word")
		}
		peer := &model.Group{Decl: model.Decl{Name: r.Text(item), Index: len(wider.Groups)}, Machine: m}
		if wider.Groups = append(wider.Groups, peer); spec.Hears != nil {
			for _, g := range wider.Groups {
				wider.Hears = append(wider.Hears, []*model.Group{peer, g})
			}
		}
	}
	return &table, &wider
}

// injection is a message from a peer.
type injection struct {
	from, to *world.Member // to is nil for the group
	input    *model.Input
	words    []model.Value
	copied   map[*model.Field]pattern // the fields that take an actor's value when it is sent
}

// injection reads "PEER send MESSAGE [to ACTOR]", and its fields.
func (r *reader) injection(words []word, fields *node) *injection {
	m, f := r.actor(words[0].pos, words[0].text), r.filter(words[2:])
	switch {
	case m == nil:
		return nil
	case m.Machine.Name != peerMachine:
		r.Errs.Add(words[0].pos, `%s follows the table, and sends only what its rules say; name an outside sender under "peers"`, m.Name)
		return nil
	case f.message == nil || f.from != nil:
		r.Errs.Add(words[1].pos, `write "%s send MESSAGE", and "to ACTOR" unless it is for the group`, m.Name)
		return nil
	}
	msg := f.message
	in := &injection{m, f.to, m.Machine.Inputs[msg.Index], make([]model.Value, model.Width(msg.Fields)), map[*model.Field]pattern{}}
	for _, e := range r.Entries(fields) {
		if f := model.Lookup(&r.Errs, e.Key.Pos, msg.Name+" field", e.Key.Text, msg.Fields); f == nil {
			continue
		} else if p, ok := r.reference(f.Type, e.Value); ok {
			in.copied[f] = p
		} else {
			r.put(f.Type, e.Value, in.words, f.Index, f.Cells)
		}
	}
	return in
}

func (p *player) inject(in *injection) {
	before := p.Trace.End()
	ev := interp.Event{Trigger: model.Trigger{Kind: model.User, Input: in.input}, Fields: append([]model.Value{}, in.words...)}
	for f, source := range in.copied {
		ev.Fields[f.Index] = source.value(before)
	}
	after := *before
	after.Links, after.Steps = slices.Clone(before.Links), before.Steps+1
	s := world.Step{Action: world.Action{Actor: in.from.Index, Trigger: ev.Trigger}, Before: before, After: &after}
	s.Reaction = p.World.React(before.Nodes[in.from.Index], ev, world.Situation{}, nil)
	if in.to != nil {
		s.Outputs[0].To = model.ActorID(in.to.Index)
		s.Sends = slices.DeleteFunc(s.Sends, func(send world.Send) bool { return p.World.Links[send.Link].To != in.to.Index })
	}
	for i := range s.Sends {
		send := &s.Sends[i]
		send.Packet.Step = after.Steps
		after.Links[send.Link] = append(slices.Clip(after.Links[send.Link]), send.Packet)
	}
	p.record(s, nil)
}
