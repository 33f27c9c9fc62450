package ue

import (
	"fmt"
	"net/netip"
	"slices"
	"time"

	"golang.org/x/time/rate"

	"example.com/shall/runtime/host"
	"example.com/shall/runtime/transport"
)

// actor is the host of one running table: the UE in one group, or towards one
// other user. It carries out what the machines ask, and decides nothing about a
// call. All its methods need the UE's lock.
type actor struct {
	Group        // towards a user: no ID, that user's address, and the first group's priorities
	peer  string // that user
	ue    *UE
	// source is where the UE's messages come from.
	source  netip.AddrPort
	tuning  tuning
	machine host.Machine
	timers  timers
	legs    [callKinds]leg
	limit   *rate.Limiter // of all who send to it

	stepping bool
	inHand   host.Event
	from     netip.AddrPort // of the message in hand
	held     []heldEvent    // what a step has caused, to be reported after it
}

type heldEvent struct {
	*leg
	Event
}

func (u *UE) newActor(g Group, peer string, source netip.AddrPort, v tuning) (a *actor, err error) {
	a = &actor{Group: g, peer: peer, ue: u, source: source, tuning: v, timers: timers{ue: u}, limit: u.limits.bucket(groupShare)}
	for kind := range a.legs {
		a.legs[kind] = leg{actor: a, role: &u.table.roles[kind], ssrc: uint32(u.config.Rand.Uint64())}
	}
	var config []host.Value
	for _, c := range u.table.Config {
		value, given := v.config[c.Name]
		switch l, name := a.legOf(c.Name); {
		case name == "group":
			value = host.Text(c.Name, g.ID)
		case name == "ownSSRC":
			value = host.Number(c.Name, int64(l.ssrc))
		case name == "ackRequired" && !given:
			value = host.Bool(c.Name, u.config.AckRequired)
		case c.Name == l.floor.Name+".maxDuration" && given: // a grant has 16 bits of seconds for it
			value = host.Duration(c.Name, min(time.Duration(value.Number).Truncate(time.Second), 65535*time.Second))
		case !given:
			continue
		}
		config = append(config, value)
	}
	a.machine, err = u.table.New("", u.config.User, config, a)
	return a, err
}

// legOf returns the leg of the part that declares something, and the rest of its name.
func (a *actor) legOf(path string) (*leg, string) {
	part, name := cutPart(path)
	if r := a.ue.table.parts[part]; r != nil {
		return &a.legs[r.kind], name
	}
	return &a.legs[BroadcastCall], name
}

func (a *actor) shutDown() {
	for i := range a.legs {
		l := &a.legs[i]
		if l.kind == BroadcastCall && l.call.Outgoing || l.kind == PrivateCall && !l.idle() {
			_ = l.release() // a refusal is reported, and the rest is still needed
		}
		l.letGo()
		l.hangUp()
	}
	a.timers.stopAll()
}

// send treats a failure as the loss of a datagram, which the protocol is made for.
func (l *leg) send(from, to netip.AddrPort, p transport.Priority, data []byte, err error) {
	switch d := (transport.Datagram{From: from, To: to, Priority: p, Data: data}); {
	case err != nil:
	case l.kind == PrivateCall:
		err = l.ue.unicast.SendTo(d)
	default:
		err = l.ue.config.Transport.Send(transport.Datagram{To: to, Priority: p, Data: data})
	}
	if err != nil && l.ue.discard(Unsent) {
		l.warn(fmt.Errorf("a datagram was not sent: %w", err))
	}
}

// What follows is host.Env.

func (a *actor) Now() time.Time     { return a.ue.config.Clock.Now() }
func (a *actor) Draw(string) uint32 { return uint32(a.ue.config.Rand.Uint64()) }

func (a *actor) Make(variable string) string {
	l, name := a.legOf(variable)
	return makers[name](l)
}

func (a *actor) Ask(question string) host.Value {
	l, name := a.legOf(question)
	if q := questions[name]; q.ask != nil {
		return q.ask(l)
	}
	return host.Bool(name, !slices.Contains(declined, name))
}

func (a *actor) Do(effect string, args []host.Value) {
	if l, name := a.legOf(effect); effects[name] == nil {
		l.notice(name)
	} else if len(args) > 0 {
		effects[name](l, args[0].Text)
	} else {
		effects[name](l, "")
	}
}

func (a *actor) Start(t host.Timer) {
	l, name := a.legOf(t.Name)
	d := a.tuning.timers[t.Name]
	if !t.Own {
		d = t.Least
		if spread := t.Most - t.Least; spread > 0 {
			d += time.Duration(a.ue.config.Rand.Uint64() % uint64(spread+1))
		}
		d = l.mistrustClock(name, d)
	} else if d == 0 {
		return // see table.tune
	}
	a.timers.start(timerID{t.Name, t.Key}, d, func() { l.expire(t.Name, t.Key) })
}

func (a *actor) Stop(timer, key string) { a.timers.stop(timerID{timer, key}) }

func (a *actor) Send(m host.Message) {
	info := a.ue.table.messages[m.Name]
	l := &a.legs[info.role.kind]
	if m.Channel != "" {
		if l.session != nil {
			l.session.send(info, m)
		}
		return
	}
	// TS 24.281 11.3.3.5 does not fill this mandatory field.
	if i := slices.IndexFunc(m.Values, func(v host.Value) bool { return v.Name == "senderID" && v.Text == "" }); m.Err != nil && i >= 0 {
		m.Values[i] = host.Text("senderID", a.ue.config.User)
		m.Data, m.Err = a.ue.table.Encode(host.Event{Name: m.Name, Values: m.Values})
	}
	l.send(a.source, netip.AddrPortFrom(a.Address, Port), a.SignallingPriority, m.Data, m.Err)
}
