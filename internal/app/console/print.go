package console

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf16"

	"example.com/shall/runtime/ue"
)

// line is one event of shall ue. Its JSON form is described in docs/runtime.md.
type line struct {
	Event    string               `json:"event"` // a step's trigger, or else the kind
	State    string               `json:"state"`
	Clause   string               `json:"clause"`
	Time     time.Time            `json:"time"`
	Group    string               `json:"group,omitempty"`
	Trigger  string               `json:"trigger,omitempty"`
	Text     string               `json:"text,omitempty"`
	Floor    string               `json:"floor,omitempty"`
	CallID   *uint16              `json:"callID,omitempty"`
	Caller   string               `json:"originator,omitempty"`
	Kind     string               `json:"kind,omitempty"` // of call, but for a broadcast
	Peer     string               `json:"peer,omitempty"`
	CallType string               `json:"callType,omitempty"`
	Talker   string               `json:"talker,omitempty"`
	Queue    []string             `json:"queue,omitempty"`
	Alerts   []string             `json:"alerts,omitempty"`
	Address  string               `json:"address,omitempty"`
	File     string               `json:"file,omitempty"`
	User     string               `json:"user,omitempty"`
	Table    string               `json:"table,omitempty"`
	Groups   []string             `json:"groups,omitempty"`
	Discards map[ue.Reason]uint64 `json:"discards,omitzero"`

	call    string
	control string // the state of call control, where State is that of the call's type
}

func lineOf(e ue.Event) line {
	l := line{Event: string(e.Kind), State: e.State, Clause: e.Clause, Time: e.Time, Group: e.Group, Trigger: e.Trigger, Text: e.Text, Floor: e.Floor}
	if e.Kind == ue.Step {
		l.Event, l.Trigger = e.Trigger, ""
	}
	if e.Call != (ue.Call{}) {
		l.CallID, l.Caller, l.call = &e.Call.ID, e.Call.Originator, e.Call.String()
	}
	if s := e.Standing; s != nil {
		l.control = s.State
		l.Kind, l.Peer, l.CallType, l.Talker, l.Queue, l.Alerts = s.Kind.String(), s.Peer, s.Type, s.Talker, s.Queue, s.Alerts
	} else if e.Call.Kind != ue.BroadcastCall {
		l.Kind, l.Peer = e.Call.Kind.String(), e.Call.Peer
	}
	return l
}

// printer writes lines, from any goroutine.
type printer struct {
	json   bool
	user   string
	groups []ue.Group
	short  map[string]string // a group's name for typing, by ID

	stopping <-chan struct{}
	stuck    atomic.Bool

	mu     sync.Mutex
	out    io.Writer
	states map[string]string // as last printed, by group and kind of call
	idle   string
}

// patience is how long, once the UE is told to stop, a line may wait for a reader.
const patience = 400 * time.Millisecond

func newPrinter(ctx context.Context, out io.Writer, config ue.Config, json bool) *printer {
	p := &printer{json: json, user: config.User, groups: config.Groups, short: map[string]string{}, out: out, states: map[string]string{}}
	p.stopping = ctx.Done()
	uses := map[string]int{}
	for _, g := range p.groups {
		p.short[g.ID], _, _ = strings.Cut(strings.TrimPrefix(g.ID, "sip:"), "@")
		uses[p.short[g.ID]]++
	}
	for id, name := range p.short {
		if uses[name] > 1 || name == "" {
			p.short[id] = id
		}
	}
	return p
}

func (p *printer) redirect(out io.Writer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.out = out
}

func (p *printer) note(event, format string, args ...any) {
	p.print(line{Event: event, Text: fmt.Sprintf(format, args...)})
}

// print gives a line with no state that of its call, or of the first group's broadcast.
func (p *printer) print(l line) {
	p.mu.Lock()
	defer p.mu.Unlock()
	group := cmp.Or(l.Group, p.groups[0].ID) + " " + l.Kind
	p.idle = cmp.Or(p.idle, l.State)
	l.State = cmp.Or(l.State, p.states[group], p.idle)
	if p.states[group] = cmp.Or(l.control, l.State); l.Time.IsZero() {
		l.Time = time.Now()
	}
	out, text := p.out, p.words(l)
	if p.json {
		data, _ := json.Marshal(l) // a line holds nothing that cannot be encoded
		text = escapeUnprintable(string(data))
	}
	p.unlessStuck(func() { fmt.Fprintln(out, text) })
}

// unlessStuck waits for a write, but not past the patience of a UE that is stopping.
// Nothing can interrupt a write to a pipe or a terminal, so it is left behind.
func (p *printer) unlessStuck(write func()) {
	if p.stuck.Load() {
		return
	}
	done := make(chan struct{})
	go func() { write(); close(done) }()
	select {
	case <-done:
	case <-p.stopping:
		select {
		case <-done:
		case <-time.After(patience):
			p.stuck.Store(true)
		}
	}
}

// escapeUnprintable escapes the controls that JSON allows and terminals obey.
func escapeUnprintable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}

func (p *printer) words(l line) string {
	if l.Discards != nil {
		var counts []string
		for _, why := range slices.Sorted(maps.Keys(l.Discards)) {
			counts = append(counts, fmt.Sprintf("%s %d", why, l.Discards[why]))
		}
		l.Text = "discarded " + cmp.Or(strings.Join(counts, ", "), "nothing")
	}
	text := l.Time.Format("15:04:05.000 ")
	if len(p.groups) > 1 && l.Group != "" {
		text += p.short[l.Group] + " "
	}
	text += fmt.Sprintf("%s %-11s %s", l.State, l.Clause, l.Event)
	if l.Text != "" {
		text += ": " + l.Text
	}
	if l.Event == string(ue.FloorStep) && l.Kind != "" {
		text += " (" + l.Floor
		if l.Talker != "" && l.Talker != p.user {
			text += "; " + p.shortName(l.Talker) + " talks"
		}
		text += ")"
	} else if l.call != "" && l.Event != string(ue.Discarded) && (l.Event != string(ue.Notice) || l.Kind == "") {
		text += " (" + l.call + ")"
	}
	return text
}
