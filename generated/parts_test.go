package generated_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/looplab/fsm"

	floor "example.com/shall/generated/mcpttfloor"
	call "example.com/shall/generated/mcpttgroupcall"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/host"
)

// idleCall is idle for the effects that joining and leaving a call asks for.
type idleCall struct{ call.Effects }

func (*idleCall) StartTimer(call.Timer)                          {}
func (*idleCall) StartTimerFor(_ call.Timer, _, _ time.Duration) {}
func (*idleCall) StopTimer(call.Timer)                           {}
func (*idleCall) Now() time.Time                                 { return time.Unix(9, 0) }
func (*idleCall) AskCallTypeInEmergency() bool                   { return false }
func (*idleCall) SendAccept(call.Accept)                         {}
func (*idleCall) CallEstablishMedia(string)                      {}
func (*idleCall) CallReleaseMedia()                              {}
func (*idleCall) CallStartTerminatingFloor()                     {}
func (*idleCall) CallStopFloor()                                 {}

type idleFloor struct{ floor.Effects }

func (*idleFloor) StartTimer(floor.Timer)    {}
func (*idleFloor) StopTimer(floor.Timer)     {}
func (*idleFloor) AskInCall() bool           { return true }
func (*idleFloor) AskPrivateCall() bool      { return false }
func (*idleFloor) AskBroadcastCall() bool    { return false }
func (*idleFloor) AskEmergencyCall() bool    { return false }
func (*idleFloor) AskPerilCall() bool        { return false }
func (*idleFloor) AskEmergencyAsked() bool   { return false }
func (*idleFloor) AskPerilAsked() bool       { return false }
func (*idleFloor) AskPriority() int          { return 0 }
func (*idleFloor) SendGranted(floor.Granted) {}
func (*idleFloor) SendMedia(floor.Media)     {}
func (*idleFloor) SendRelease(floor.Release) {}
func (*idleFloor) StopControlMessages()      {}
func (*idleFloor) StopMedia()                {}
func (*idleFloor) ReleaseResources()         {}

func TestStepWithPartsDoesNotAllocate(t *testing.T) {
	c, f := call.New(call.DefaultConfig(bob), &idleCall{}), floor.New(floor.DefaultConfig(bob), &idleFloor{})
	heard := *groupCall(true, false)
	allocations := testing.AllocsPerRun(100, func() {
		msg := heard // nor does a message escape to the heap
		rules := []bool{
			c.Step(&msg).Fired(), len(c.Fired()) == 2, c.Step(call.UserRelease).Fired(), c.Step(call.CallTFG5).Fired(),
			f.Step(floor.SignalOriginate).Fired(), f.Step(floor.UserMedia).Fired(), f.Step(floor.UserRelease).Fired(), f.Step(floor.SignalReleaseCall).Fired(),
		}
		if i := slices.Index(rules, false); i >= 0 {
			t.Fatalf("event %d was ignored", i)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations, want 0", allocations)
	}
}

func TestTheLibraryMakesEachPartsTransitions(t *testing.T) {
	var m *call.FSM
	var seen []string
	m = testenv.Must(call.NewFSM(call.DefaultConfig(bob), &idleCall{}, fsm.Callbacks{"enter_state": func(ctx context.Context, e *fsm.Event) {
		if _, err := m.Step(ctx, call.UserRelease); errors.Is(err, call.ErrBusy) {
			seen = append(seen, e.Dst)
		}
	}}))
	rule, err := m.Step(t.Context(), groupCall(false, false))
	if want := []string{"callType.T1", "call.S3"}; rule != call.CallRule10_2_2_4_3_3 || err != nil || !slices.Equal(seen, want) || m.Current(call.PartCall) != "call.S3" {
		t.Errorf("%v, %v entered %q; want %q", rule, err, seen, want)
	}
}

func TestTheLibraryCanRefuseARuleOrATarget(t *testing.T) {
	for name, c := range map[string]struct {
		callback func(*fsm.Event)
		err      error
		fired    bool
		state    call.State
	}{
		"before_call 10.2.2.4.3.3":               {func(e *fsm.Event) { e.Cancel() }, fsm.CanceledError{}, false, call.CallS1},
		"leave_call.S1":                          {(*fsm.Event).Async, call.ErrAsync, true, call.CallS1},
		"after_call 10.2.2.4.3.3: enter call.S3": {func(e *fsm.Event) { e.FSM.SetState("call.S6") }, nil, true, call.CallS6},
	} {
		m := testenv.Must(call.NewFSM(call.DefaultConfig(bob), &idleCall{}, fsm.Callbacks{name: func(_ context.Context, e *fsm.Event) { c.callback(e) }}))
		rule, err := m.Step(t.Context(), groupCall(false, false))
		if rule.Fired() != c.fired || m.Exists(call.PartCallType) != c.fired || !errors.Is(err, c.err) || m.State() != c.state {
			t.Errorf("%s: %v, %v leaves %v", name, rule, err, m)
		}
	}
	if _, err := call.NewFSM(call.Config{}, &idleCall{}, fsm.Callbacks{"enter_S3": nil}); err == nil {
		t.Error("a state without its part is taken for a callback's name")
	}
}

// BenchmarkHostedCall joins a call, decodes and takes a Floor Granted with a queue, and leaves.
func BenchmarkHostedCall(b *testing.B) {
	table := floor.HostedTable()
	m := testenv.Must(table.New("", bob, nil, mute{func(string) host.Value { return host.Value{} }}))
	b.ReportAllocs()
	for b.Loop() {
		granted, _, _ := table.Decode("", floorMessages[1].data)
		for _, ev := range []host.Event{{Kind: host.Signal, Name: "join group call"}, granted, {Kind: host.Signal, Name: "release call"}} {
			if fired, err := m.Step(ev); len(fired) == 0 {
				b.Fatal(ev.Name, " was ignored: ", err)
			}
		}
	}
}
