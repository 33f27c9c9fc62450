package host

import "time"

// Every type here is an alias of an unnamed one. A generated package spells out the
// same types, and so fits them without importing this package. Adding a field or a
// method would therefore shut out every package that has been generated.

// Table is a table that can be run. A generated package's HostedTable returns one.
// It is safe for concurrent use.
type Table = interface {
	// Describe returns a [Description] as JSON; see [Describe].
	Describe() string
	// New starts an actor. The machine may be "" if the table has only one. Config
	// that is not given takes its default, and an unknown name is an error.
	New(machine, self string, config []Value, env Env) (Machine, error)
	// Decode reads the first message of a datagram that came on a channel. Rest is
	// what follows an RTCP packet, even one that is refused. The event shares no
	// memory with data, and its Peer is for the host to fill in. See [FaultOf].
	Decode(channel string, data []byte) (ev Event, rest []byte, err error)
	// Encode is the reverse of Decode.
	Encode(ev Event) ([]byte, error)
}

// Machine is one actor, with all its parts. It is not safe for concurrent use. Its
// [Env] may read it during Step, but must not give it an event.
type Machine = interface {
	// Step handles an event, and returns the rules that fired, in the order in which
	// they began: none if it was ignored. They are good until the next Step. An event
	// or a value that the table lacks is an error, and changes nothing. After
	// [Runaway], the rules did fire.
	Step(ev Event) ([]Firing, error)
	// Can reports whether a rule would handle an event now. It changes nothing, but
	// asks the Env what the guards ask.
	Can(ev Event) bool
	// State returns the state of a part, or "" if there is no such part now. A
	// machine without parts is its own part. The part "" is the first.
	State(part string) string
	// Value returns a stored value, a flag or a config, and whether there is one so named.
	Value(name string) (Value, bool)
	// Running reports whether a timer runs: for a key or, if that is "", for any.
	Running(timer, key string) bool
}

// Env is what a machine needs of its host. It is called during Step, in the order
// of the steps.
type Env = interface {
	// Now is called at most once for an event.
	Now() time.Time
	// Draw returns a random number for a token. One of 16 bits takes the low ones.
	Draw(variable string) uint32
	// Make returns the data for an opaque variable.
	Make(variable string) string
	// Ask answers a question, or makes a choice (a bool), at most once for an event.
	// An answer that does not fit the type counts as absent, and Step reports it.
	Ask(question string) Value
	// Start starts or restarts a timer. An expiry from before a restart must not be given.
	Start(t Timer)
	// Stop stops a timer, which is running.
	Stop(timer, key string)
	// Send sends a message.
	Send(m Message)
	// Do carries out an effect.
	Do(effect string, args []Value)
}

// Value is a named value of any type.
//
//	bool                    Number is 1 or 0
//	int                     Number
//	duration                Number, in nanoseconds
//	token, ordered token    Number, if Present
//	time                    Number, in seconds since 1970 UTC, if Present
//	identity, text, opaque  Text
//	an enumeration          Text, the name of the value
//	set, queue              Entries, each one Item with Text
//	list                    Entries, each a record's fields
//
// A machine sets Present unless the value is absent, false, 0 or empty. A host
// need set it only for a token or a time whose Number is 0.
type Value = struct {
	Name    string
	Present bool
	Number  int64
	Text    string
	Entries [][]Item
}

// Item is a [Value] within another.
type Item = struct {
	Name    string
	Present bool
	Number  int64
	Text    string
}

// Event is something that happens to a machine.
type Event = struct {
	Kind   string // [User], [Signal], [Receive] or [Expiry]
	Name   string
	Peer   string  // the sender of a message, or the key of a timer
	Values []Value // of a message or an input, in any order; those left out are absent
	Ack    bool    // the RTCP packet asks to be acknowledged
}

// Timer is a timer that is being started.
type Timer = struct {
	Name, Key string
	// Own is set if it lasts as long as its setting or its default says. Otherwise the
	// host draws a duration from Least to Most, which are often equal.
	Own         bool
	Least, Most time.Duration
}

// Message is a message that is being sent.
type Message = struct {
	Name, Channel string
	To            string // "" for the group
	Values        []Value
	Data          []byte // nil if it has no codec, or after Err
	Err           error  // why it cannot be encoded
}

// Firing is one rule being taken.
type Firing = struct {
	Part, Clause, Case, Title string
	From, To                  string // states
}
