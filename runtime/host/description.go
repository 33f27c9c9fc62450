package host

import (
	"encoding/json"
	"fmt"
	"time"
)

// Description is all that a host must know of a table.
type Description struct {
	Name     string
	Title    string `json:",omitempty"`
	Machines []MachineInfo
	Messages []MessageInfo `json:",omitempty"`
}

// Describe reads a table's description.
func Describe(t Table) (*Description, error) {
	d := new(Description)
	if err := json.Unmarshal([]byte(t.Describe()), d); err != nil {
		return nil, fmt.Errorf("the table's description cannot be read: %w", err)
	}
	return d, nil
}

// MachineInfo describes a kind of actor.
type MachineInfo struct {
	Name      string
	Parts     []PartInfo
	Inputs    []InputInfo  `json:",omitempty"` // and the signals that no part tells
	Receives  []string     `json:",omitempty"` // the messages that some rule is for
	Sends     []string     `json:",omitempty"`
	Config    []ValueInfo  `json:",omitempty"`
	Stored    []ValueInfo  `json:",omitempty"` // and flags
	Timers    []TimerInfo  `json:",omitempty"`
	Effects   []EffectInfo `json:",omitempty"`
	Questions []ValueInfo  `json:",omitempty"` // those that the host is asked
	Choices   []string     `json:",omitempty"`
	Draws     []string     `json:",omitempty"` // the variables that are drawn
	Makes     []string     `json:",omitempty"` // and made
	Clock     bool         `json:",omitempty"` // it reads the time
}

// PartInfo describes a machine that has rules of its own.
type PartInfo struct {
	Name     string
	Included string      `json:",omitempty"` // the table that it comes from
	Created  bool        `json:",omitempty"` // it does not exist until another creates it
	States   []StateInfo // the first is the initial one
	// Unhandled has, by the Kind of an event, the clause that says to ignore one that no rule handles.
	Unhandled map[string]string `json:",omitempty"`
}

// StateInfo describes a state.
type StateInfo struct {
	Name  string
	Title string `json:",omitempty"`
	Final bool   `json:",omitempty"`
}

// InputInfo describes an input or a signal.
type InputInfo struct {
	Kind   string // [User] or [Signal]
	Name   string
	Values []ValueInfo `json:",omitempty"`
}

// ValueInfo describes a variable, a field or a question.
type ValueInfo struct {
	Name     string
	Type     string      // as the table writes it
	Optional bool        `json:",omitempty"`
	Options  []string    `json:",omitempty"` // the values of an enumeration
	Fields   []ValueInfo `json:",omitempty"` // of a list's record, the key first
	Setting  string      `json:",omitempty"` // the document's name for a config
	Default  *Value      `json:",omitempty"` // of a config
}

// TimerInfo describes a timer.
type TimerInfo struct {
	Name    string
	Default time.Duration `json:",omitempty"`
	Maximum time.Duration `json:",omitempty"`
	Setting string        `json:",omitempty"`
	Keyed   bool          `json:",omitempty"`
	Own     bool          `json:",omitempty"` // some step starts it without a duration, so the host needs one
}

// EffectInfo describes an effect.
type EffectInfo struct {
	Name string
	Args []ValueInfo `json:",omitempty"` // named without their part
}

// MessageInfo describes a message.
type MessageInfo struct {
	Name    string
	Channel string      `json:",omitempty"` // "" for the actor's own
	Framing Framing     `json:",omitempty"`
	Sender  bool        `json:",omitempty"` // some rule reads who sent it
	Fields  []ValueInfo `json:",omitempty"`
}

// Framing is how a message goes on the wire.
type Framing string

// The framings.
const (
	NoCodec Framing = ""
	Header  Framing = "header" // one to a datagram
	RTCP    Framing = "rtcp"   // an APP packet; a datagram may have several
)
