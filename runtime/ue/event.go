package ue

import (
	"fmt"
	"maps"
	"net/netip"
	"time"

	"example.com/shall/internal/base/safetext"
)

// The channel of events has room for this many, and some more for each group.
const eventQueue, eventsPerGroup = 1024, 4

// Kind is what an [Event] reports.
type Kind string

// The kinds.
const (
	Step      Kind = "step"      // a rule of call control fired
	FloorStep Kind = "floor"     // the floor's state, its talker or its queue changed
	Refused   Kind = "refused"   // a request of the user's was not obeyed
	Discarded Kind = "discarded" // input was dropped; only a sample is reported
	Muted     Kind = "muted"     // under a policy, a call gives way to another
	Resumed   Kind = "resumed"   // it is played again
	Notice    Kind = "notice"    // something for the user: a denial, an alert, a member's joining
	Warning   Kind = "warning"   // something failed or is out of range, and the UE goes on
)

// Event is something that happened in a UE.
type Event struct {
	Time    time.Time
	Kind    Kind
	Group   string // empty for a datagram that could not be read
	Trigger string // what caused a step or a refusal, in the table's words, such as "receive BROADCAST"
	Clause  string // where the table gives one
	Text    string // the rule's title, or the reason; safe to print
	State   string // of call control, afterwards; for a change of the call's type, of that machine
	Floor   string // of floor control, afterwards; empty when that is not running
	Call    Call   // also in the event that ends it; otherwise zero in B1
	// Standing is how things are afterwards, in all but a broadcast. It is nil for
	// that, and for an event that belongs to no call.
	Standing *Standing
}

// Standing is how a UE stands in one kind of call. The users in it are as the
// peers name them, unchecked: any octets at all.
type Standing struct {
	Kind    CallKind
	Peer    string // the other user of a private call
	State   string // of call control, as the table names it
	Active  bool   // the user is in a call or waits for one; or has raised an alert
	Call    Call
	Type    string   // as the table names it, such as EMERGENCY_GROUP_CALL
	Floor   string   // the state of floor control; empty without a media session
	Talker  string   // who has the floor; its SSRC if no message has named it
	Queue   []string // who waits for the floor, as far as this UE has heard
	Pressed bool     // the talk button is down
	Alerts  []string // the other users who are in an emergency
}

// Call identifies a call.
type Call struct {
	Group string // empty for a private call
	ID    uint16
	// Originator is what the peer claims, unchecked: any octets at all. Print the
	// Call instead, and never make a path of it.
	Originator string
	From       netip.AddrPort // where it was announced from
	Outgoing   bool
	Kind       CallKind
	Peer       string // the other user of a private call, unchecked too
}

// String words the call so that it is safe on a terminal.
func (c Call) String() string {
	return fmt.Sprintf("call 0x%04X from %s", c.ID, safetext.Text(c.Originator))
}

// Events returns the channel of the UE's events, which Close closes. The UE never
// waits for its reader: if the channel is full, the oldest event is discarded.
func (u *UE) Events() <-chan Event { return u.events }

// emit needs the lock.
func (u *UE) emit(e Event) {
	for e.Time = u.config.Clock.Now(); ; {
		select {
		case u.events <- e:
			return
		default:
		}
		select {
		case <-u.events:
			u.discards[UnreadEvent]++
		default:
		}
	}
}

// Reason is why something was discarded.
type Reason string

// The reasons.
const (
	Echo           Reason = "echo"            // the UE's own datagram
	OtherGroup     Reason = "other-group"     // for a group that the UE does not have at that address
	Unknown        Reason = "unknown"         // not a message of this table
	Truncated      Reason = "truncated"       // ends too soon
	Oversized      Reason = "oversized"       // longer than transport.MaxSize
	Malformed      Reason = "malformed"       // a bad value, SDP body, RTP packet or floor message
	Protected      Reason = "protected"       // encrypted by SRTCP or SRTP, for which the UE has no keys
	ForeignAddress Reason = "foreign-address" // an SDP body that points outside the group or the peer; a message from or at the wrong address
	Impostor       Reason = "impostor"        // another sender's message in this UE's user's name
	Unauthorised   Reason = "unauthorised"    // a call that the policy does not allow
	Flood          Reason = "flood"           // over Config.MaxRate
	Unhandled      Reason = "unhandled"       // no rule takes it in this state
	NotOriginator  Reason = "not-originator"  // media or floor control that is not the call's
	NoFloor        Reason = "no-floor"        // media from one who does not have the floor
	OtherUser      Reason = "other-user"      // a private call for someone else
	Replayed       Reason = "replayed"        // a message of a call that is over, or of a type that the call has left
	OverLimit      Reason = "over-limit"      // one call, alert or name more than the UE holds
	Late           Reason = "late"            // an RTP packet that is a repeat or far out of order
	SlowSink       Reason = "slow-sink"       // a frame for which a sink had no room
	Unsent         Reason = "unsent"          // a datagram that the transport did not take
	UnreadEvent    Reason = "unread-event"    // an event that was not read in time
)

// Discards returns how much has been discarded so far, by reason.
func (u *UE) Discards() map[Reason]uint64 {
	u.mu.Lock()
	defer u.mu.Unlock()
	return maps.Clone(u.discards)
}

// discard counts, and returns whether this one should be reported too. It needs the lock.
func (u *UE) discard(why Reason) (report bool) {
	u.discards[why]++
	return why != Echo && why != OtherGroup && u.limits.report(why, u.config.Clock.Now())
}

func discarded(why Reason, from netip.AddrPort, detail string) Event {
	return Event{Kind: Discarded, Text: fmt.Sprintf("%s, from %s: %s", why, from, detail)}
}
