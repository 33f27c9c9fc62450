package proptest_test

import (
	"encoding"
	"fmt"
	"slices"
	"strings"
	"testing"

	ptt "example.com/shall/generated/mcpttbroadcast"
	video "example.com/shall/generated/mcvideobroadcast"
	"example.com/shall/internal/check/random"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

// These tests put generated machines on a network of real octets, and watch them
// in plain Go. A random run supplies only the order of events: neither the
// table's properties nor the interpreter's values play a part.

// radio is the host of one machine. It is the effects of any broadcast package.
type radio[Timer any, Broadcast, End encoding.BinaryMarshaler] struct {
	watched
}

// watched is what a radio has seen of its machine.
type watched struct {
	name         string
	machine      machine
	number       uint16 // for the next draw
	drew         bool   // since it was last idle
	call         uint16 // what it drew
	transmitting bool
	sent         [][]byte
	err          error
}

// machine hides which package a machine comes from.
type machine struct {
	own     func(name string) // an input or a timer
	receive func(datagram []byte) error
	idle    func() bool
	callID  func() (uint16, bool)
}

func (r *watched) send(msg encoding.BinaryMarshaler) {
	datagram, err := msg.MarshalBinary()
	if r.sent = append(r.sent, datagram); err != nil {
		r.err = err
	}
}

func (r *radio[T, B, E]) DrawCallID() uint16 {
	r.drew, r.call = true, r.number
	return r.number
}
func (r *radio[T, B, E]) SendBroadcast(msg B)    { r.send(msg) }
func (r *radio[T, B, E]) SendEnd(msg E)          { r.send(msg) }
func (r *radio[T, B, E]) StartOriginatingFloor() { r.transmitting = true }
func (r *radio[T, B, E]) StopFloor()             { r.transmitting = false }
func (*radio[T, B, E]) MakeSDP() string          { return "v=0" }
func (*radio[T, B, E]) StartTimer(T)             {}
func (*radio[T, B, E]) StopTimer(T)              {}
func (*radio[T, B, E]) SetPriority()             {}
func (*radio[T, B, E]) EstablishMedia(string)    {}
func (*radio[T, B, E]) ReleaseMedia()            {}
func (*radio[T, B, E]) StartTerminatingFloor()   {}
func (*radio[T, B, E]) NotifyUser(string)        {}

// adapt hides a package's types. Events are all its inputs and timers.
func adapt[Event interface{ Trigger() string }, Message, Rule any, State ~int](m interface {
	Step(Event) Rule
	State() State
	CallID() (uint16, bool)
}, decode func([]byte) (Message, error), events ...Event) machine {
	return machine{
		own: func(trigger string) {
			m.Step(events[slices.IndexFunc(events, func(ev Event) bool { return ev.Trigger() == trigger })])
		},
		receive: func(datagram []byte) error {
			msg, err := decode(datagram)
			if err == nil {
				m.Step(any(msg).(Event))
			}
			return err
		},
		idle:   func() bool { return m.State() == 0 },
		callID: m.CallID,
	}
}

type maker func(name string, ack bool) *watched

func newPTT(name string, ack bool) *watched {
	r := &radio[ptt.Timer, ptt.Broadcast, ptt.End]{watched{name: name}}
	r.machine = adapt[ptt.Event](ptt.New(ptt.Config{Self: name, AckRequired: ack, Group: "fire"}, r), ptt.Decode,
		ptt.UserInitiate, ptt.UserAccept, ptt.UserReject, ptt.UserRelease, ptt.TFB1, ptt.TFB2, ptt.TFB3)
	return &r.watched
}

func newVideo(name string, ack bool) *watched {
	r := &radio[video.Timer, video.Broadcast, video.End]{watched{name: name}}
	r.machine = adapt[video.Event](video.New(video.Config{Self: name, AckRequired: ack, Group: "fire"}, r), video.Decode,
		video.UserInitiate, video.UserAccept, video.UserReject, video.UserRelease, video.TFB1, video.TFB2, video.TFB3)
	return &r.watched
}

// onAir plays a run's events on radios, and asks invariant after each.
func onAir(t *world.Trace, newRadio maker, invariant func([]*watched) error) error {
	var radios []*watched
	for i, m := range t.World.Members {
		radios = append(radios, newRadio(m.Name, t.Start.Nodes[i].Vars[model.Find(m.Machine.Vars, "ackRequired").Index] != 0))
	}
	links := make([][][]byte, len(t.World.Links))
	for i, s := range t.Steps {
		r := radios[s.Actor]
		if r.number = uint16(i + 1); s.Collide {
			r.number = 0
		}
		if err := happen(s.Action, r, links); err != nil {
			return err
		}
		for l, link := range t.World.Links {
			if link.From == s.Actor {
				links[l] = append(links[l], r.sent...)
			}
		}
		r.sent, r.drew = nil, r.drew && !r.machine.idle()
		if err := invariant(radios); err != nil {
			return err
		}
	}
	return nil
}

func happen(a world.Action, r *watched, links [][][]byte) error {
	if a.Trigger.Kind != model.Receive {
		r.machine.own(a.Trigger.String())
		return r.err
	}
	if a.Slot >= len(links[a.Link]) {
		return fmt.Errorf("no datagram is on its way to %s", r.name)
	}
	datagram := links[a.Link][a.Slot]
	if a.Fate != world.Duplicate {
		links[a.Link] = slices.Delete(links[a.Link], a.Slot, a.Slot+1)
	}
	if a.Fate == world.Lose {
		return nil
	}
	return r.machine.receive(datagram)
}

func singleTransmitter(radios []*watched) error {
	talkers := map[uint16]string{}
	for _, r := range radios {
		switch {
		case !r.transmitting:
		case !r.drew:
			return fmt.Errorf("%s transmits in a call that it did not start", r.name)
		case talkers[r.call] != "":
			return fmt.Errorf("%s and %s both transmit in call %d", talkers[r.call], r.name, r.call)
		default:
			talkers[r.call] = r.name
		}
	}
	return nil
}

func callIDCleared(radios []*watched) error {
	for _, r := range radios {
		if id, stored := r.machine.callID(); stored && r.machine.idle() {
			return fmt.Errorf("%s is idle and keeps call %d", r.name, id)
		}
	}
	return nil
}

func TestPlainGoFindsWhatTheTablesRecord(t *testing.T) {
	for name, newRadio := range map[string]maker{"mcptt-broadcast": newPTT, "mcvideo-broadcast": newVideo} {
		tbl := testenv.Table(t, name)
		for _, spec := range tbl.Worlds {
			t.Run(name+"/"+spec.Name, func(t *testing.T) {
				t.Parallel()
				w, err := world.New(tbl, spec, world.Options{UEs: 3, Calls: 2, Properties: []*model.Property{}})
				if err != nil {
					t.Fatal(err)
				}
				run := random.Check(t.Context(), w, random.Options{Sequences: 200, Claims: []random.Claim{
					{Name: "single-transmitter", Check: func(t *world.Trace) error { return onAir(t, newRadio, singleTransmitter) }},
					{Name: "call-id-cleared", Check: func(t *world.Trace) error { return onAir(t, newRadio, callIDCleared) }},
				}})
				// The events in the shortest counterexample, and 0 where there is none.
				want := []int{0, 0}
				if spec.Name == "collision" {
					want[0] = 2
				}
				if name == "mcvideo-broadcast" {
					want[1] = 2
				}
				for i, res := range run.Results {
					got := 0
					if res.Trace != nil {
						got = len(res.Trace.Steps)
					}
					if recorded, _ := run.Expected(res.Property); got != want[i] || (recorded == verdict.Fails) != (got > 0) {
						t.Errorf("%s %s in %d events, want %d\n%s", res.Property.Name, run.Label(res), got, want[i], strings.Join(run.Evidence(res), "\n"))
					}
				}
			})
		}
	}
}
