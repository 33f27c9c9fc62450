// Package conform holds the senders in a packet capture to a table. It takes the
// wire layouts, the rules and the timers from the table, and keeps what the
// capture proves apart from what a lawful sender, or an ordinary network or
// way of capturing, could explain.
package conform

import (
	"cmp"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/capture"
)

// Options say how the equipment was configured.
type Options struct {
	Port   uint16                   // where the table's messages go
	Timers map[string]time.Duration // by name; the rest take the table's defaults
	// Tolerance is the error allowed in a time. If 0, it is a tenth of the
	// retransmission period, and at least 50 ms or a third of the period.
	Tolerance time.Duration
	Steps     bool // fill in Report.Steps
}

// Report is what a capture showed. Times are in seconds from its first frame.
type Report struct {
	Table      string    `json:"table"`
	Frames     int       `json:"frames"`
	Messages   int       `json:"messages"`      // of the table
	Others     int       `json:"otherMessages"` // on the same port
	Period     *Timer    `json:"period,omitempty"`
	Limit      *Timer    `json:"limit,omitempty"`
	Tolerance  float64   `json:"tolerance"`
	Calls      []Call    `json:"calls"`
	Senders    []Sender  `json:"senders,omitempty"` // unless the table is only a broadcast
	Departures []Finding `json:"departures"`        // proved by the capture
	Doubts     []Finding `json:"doubts"`            // could come of loss or duplication
	Warnings   []string  `json:"warnings,omitempty"`
	Steps      []Step    `json:"-"`

	whole bool
}

// Timer is a timer that the check relied on.
type Timer struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	Clause  string  `json:"clause"`
}

// Call is one call in the capture.
type Call struct {
	Number     int            `json:"number"` // from 1
	ID         string         `json:"id"`
	Fields     []Field        `json:"fields"` // its identities and texts
	From       netip.AddrPort `json:"from"`
	To         netip.Addr     `json:"to"`
	FirstFrame int            `json:"firstFrame"`
	LastFrame  int            `json:"lastFrame"`
	Start      float64        `json:"start"`
	Seconds    float64        `json:"seconds"`
	Announced  int            `json:"announcements"`
	Media      int            `json:"mediaPackets"`
	Ended      bool           `json:"ended"`
}

// Field is a named value, safe to print.
type Field struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Kind is a way to depart from a table.
type Kind string

// The kinds.
const (
	Period            Kind = "period"
	ChangedField      Kind = "changed-field"
	Duration          Kind = "duration"
	SecondTransmitter Kind = "second-transmitter"
	Malformed         Kind = "malformed"
	AfterEnd          Kind = "after-end"
	Incomplete        Kind = "incomplete"
	Unexplained       Kind = "unexplained"
)

// Finding is one departure or doubt, with those like it in the same call.
type Finding struct {
	Kind   Kind    `json:"kind"`
	Frame  int     `json:"frame"`
	Time   float64 `json:"time"`
	Clause string  `json:"clause"`
	Call   int     `json:"call,omitempty"`
	Text   string  `json:"text"`
	Count  int     `json:"count"`
	Frames []int   `json:"frames"` // the first few
}

const shortestLateCopy = 20 * time.Millisecond

// listedFrames bounds Finding.Frames.
const listedFrames = 20

type checker struct {
	*profile      // nil if the table has no broadcast
	whole    bool // it has more, so every sender is followed
	// shared has the addresses of other calls' media, which a broadcast may use too.
	shared   map[netip.AddrPort]bool
	warnings []string
	timeline
	table     *model.Table
	port      uint16
	tolerance time.Duration
	// lateCopy is how long after a packet the network or the capture may give a copy of it.
	lateCopy time.Duration
	report   Report
	calls    []*call
	byID     map[callKey][]*call
	flows    flows
	// alibis are the hosts that may have a call of their own that the capture does not show.
	alibis    map[netip.Addr]bool
	protected int
	notes     []*note
	noted     map[noteKey]*note
}

// Check reads a pcap or pcapng capture and judges it.
func Check(t *model.Table, r io.Reader, o Options) (*Report, error) {
	p, err := newProfile(t, o.Timers)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(t.Messages, (*model.Message).OnWire) {
		return nil, fmt.Errorf("table %s cannot be traced: none of its messages has a header or an rtcp layout", t.Name)
	}
	c := &checker{
		profile: p, table: t, port: o.Port, tolerance: o.Tolerance, timeline: timeline{kindAt: map[flowKey]int32{}, clocks: map[int]int{}},
		byID: map[callKey][]*call{}, flows: flows{open: map[netip.Addr]*openFlows{}}, alibis: map[netip.Addr]bool{}, noted: map[noteKey]*note{},
		whole: p == nil || p.machine.Included != "", shared: map[netip.AddrPort]bool{},
	}
	if c.tolerance == 0 {
		c.tolerance = 50 * time.Millisecond
		if p != nil && p.repeat != nil {
			c.tolerance = max(p.repeat.after/10, min(c.tolerance, p.repeat.after/3))
		}
	}
	if c.lateCopy = max(c.tolerance, shortestLateCopy); p != nil && p.repeat != nil {
		c.lateCopy = max(c.lateCopy, p.repeat.after/4)
	}
	var tr *traffic
	if c.whole || o.Steps {
		tr = newTraffic(t)
	}
	sum, err := capture.Read(r, func(d capture.Datagram) {
		if tr != nil {
			tr.add(d, d.To.Port() == c.port)
		}
		if p == nil {
			return
		}
		if d.To.Port() == c.port {
			c.addMessage(d)
		} else if key, ok := classify(d); ok {
			c.addMedia(d, key)
		}
	})
	if err != nil {
		return nil, err
	}
	c.rewinds = sum.Rewinds
	others := 0
	if tr != nil {
		others = c.followSenders(tr, o, sum.First)
	}
	if p != nil {
		c.replay()
		for _, f := range c.flows.all {
			if c.shared[f.to] {
				c.alibis[f.from.Addr()] = true
			}
		}
		c.judgeMedia()
		c.judgeCalls(sum.Last)
	}
	if c.whole {
		c.report.Messages, c.report.Others = 0, others
		for _, s := range c.report.Senders {
			c.report.Messages += s.Messages
		}
	}
	sum.Warnings = slices.Concat(t.PastMaximum(o.Timers), sum.Warnings, c.warnings)
	return c.finish(sum), nil
}

// note is a finding in the making. Those with one key are reported as one.
type note struct {
	noteKey
	at     moment
	rule   *model.Rule
	text   string
	frames []int
	count  int
}

type noteKey struct {
	proved bool
	kind   Kind
	call   *call
	topic  string
}

func (c *checker) note(key noteKey, at moment, rule *model.Rule, format string, args ...any) {
	n := c.noted[key]
	if n == nil {
		n = &note{noteKey: key, at: at, rule: rule, text: fmt.Sprintf(format, args...)}
		c.noted[key], c.notes = n, append(c.notes, n)
	}
	if n.count++; len(n.frames) < listedFrames {
		n.frames = append(n.frames, at.frame)
	}
}

func proved(kind Kind, of *call, topic string) noteKey  { return noteKey{true, kind, of, topic} }
func doubted(kind Kind, of *call, topic string) noteKey { return noteKey{false, kind, of, topic} }

func (c *checker) finish(sum capture.Summary) *Report {
	r := &c.report
	r.Table, r.Frames, r.Warnings, r.Tolerance = c.table.Name, sum.Frames, sum.Warnings, c.tolerance.Seconds()
	if c.dropped > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d packets were not judged: the capture has more than %d flows", c.dropped, mostFlows))
	}
	if c.protected > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("packets protected by SRTCP, of which only what is unencrypted was judged: %d", c.protected))
	}
	if len(sum.Rewinds) > 0 {
		r.Warnings = append(r.Warnings, "the capture's clock goes back, so no time is proved wrong where it does")
	}
	if r.whole = c.whole; c.profile != nil {
		r.Period, r.Limit = c.repeat.report(), c.limit.report()
	}
	r.Calls, r.Departures, r.Doubts = []Call{}, []Finding{}, []Finding{}
	for _, k := range c.calls {
		r.Calls = append(r.Calls, Call{
			Number: k.number, ID: k.name, Fields: k.fields, From: k.from, To: k.to,
			FirstFrame: k.first.frame, LastFrame: k.last.frame, Start: k.first.time.Sub(sum.First).Seconds(),
			Seconds: k.last.time.Sub(k.first.time).Seconds(), Announced: k.announcements, Media: k.mediaPackets(), Ended: k.ended(),
		})
	}
	slices.SortStableFunc(c.notes, func(a, b *note) int { return cmp.Or(a.at.time.Compare(b.at.time), cmp.Compare(a.at.frame, b.at.frame)) })
	for _, n := range c.notes {
		f := Finding{Kind: n.kind, Frame: n.at.frame, Time: n.at.time.Sub(sum.First).Seconds(), Clause: n.rule.Clause, Text: n.text, Count: n.count, Frames: n.frames}
		if n.call != nil {
			f.Call = n.call.number
		}
		if n.proved {
			r.Departures = append(r.Departures, f)
		} else {
			r.Doubts = append(r.Doubts, f)
		}
	}
	return r
}

func (t *timed) report() *Timer {
	if t == nil {
		return nil
	}
	return &Timer{t.timer.Name, t.after.Seconds(), t.rule.Clause}
}

func (t *timed) String() string { return t.timer.Name + " is " + t.after.String() }

func rounded(d time.Duration) time.Duration { return d.Round(time.Millisecond) }
