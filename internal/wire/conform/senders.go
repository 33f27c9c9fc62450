package conform

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/explain"
	"example.com/shall/runtime/host"
)

const (
	// A message may reach a UE this long after the capture saw it.
	lateness = 2 * time.Second
	// An answer may be captured this long before what it answers.
	earliness = 5 * time.Millisecond
	// With more than this many different messages to choose from, a sender may have heard anything.
	mostHeard = 64
)

// Sender is one address, and how much of what it sent a run of the table explains.
type Sender struct {
	Address     netip.Addr `json:"address"`
	Messages    int        `json:"messages"`
	Explained   int        `json:"explained"`
	FirstFrame  int        `json:"firstFrame"`
	LastFrame   int        `json:"lastFrame"`
	Transmitted bool       `json:"transmitted"` // it sent media
}

// Step is a message of the capture, or the start of a stretch of media.
type Step struct {
	Frame    int
	Time     time.Duration // from the first frame
	From, To netip.Addr
	Message  string
	Fields   []Field
	Clauses  []string // of the rules that explain it
	Causes   []string // the events on which they do
	Problem  string   // if none does
}

// track is one sender's machines at one place.
type track struct {
	*explain.Sender
	last     *datum
	messages map[string]time.Time // when it last sent each of late
}

type trackKey struct {
	place
	from netip.AddrPort
}

// follower holds each sender to the units of a table.
type follower struct {
	*checker
	timers  map[string]time.Duration
	given   time.Duration          // the user's tolerance, or 0
	settled map[*explain.Unit]bool // the profile judges it, or it passed the bound
	tracks  map[trackKey]*track
	ports   map[trackKey]netip.AddrPort // by a host's address: whence it last sent control messages
	talking map[[2]netip.Addr]bool      // whose media has a Step since the last message
	places  map[place][]*datum
}

// followSenders judges every message, and returns how many datagrams to the port are not the table's.
func (c *checker) followSenders(tr *traffic, o Options, start time.Time) (others int) {
	f := &follower{
		checker: c, timers: o.Timers, given: o.Tolerance, settled: map[*explain.Unit]bool{}, tracks: map[trackKey]*track{},
		ports: map[trackKey]netip.AddrPort{}, talking: map[[2]netip.Addr]bool{}, places: map[place][]*datum{},
	}
	for _, u := range tr.units {
		if c.profile != nil && (!c.whole || slices.Contains(u.Parts, c.machine)) {
			for _, v := range append(slices.Clone(u.Tells), u) {
				f.settled[v] = true
			}
		}
	}
	data, others := tr.read(c.table, c.port)
	for to, s := range tr.sessions {
		c.shared[to] = slices.ContainsFunc(s.callers, func(u *explain.Unit) bool { return !f.settled[u] })
	}
	for _, x := range data {
		for _, r := range x.readings {
			if !x.rtp && x.err == nil {
				f.places[r.place] = append(f.places[r.place], x)
			}
		}
	}
	senders := map[netip.Addr]int{}
	for _, x := range data {
		step, explained := f.judge(x)
		step.Frame, step.Time, step.From, step.To = x.at.frame, x.at.time.Sub(start), x.from.Addr(), x.to.Addr()
		stream := [2]netip.Addr{step.From, step.To}
		if !x.rtp {
			clear(f.talking)
		}
		if o.Steps && !f.talking[stream] {
			c.report.Steps, f.talking[stream] = append(c.report.Steps, step), x.rtp
		}
		if !c.whole {
			continue
		}
		if _, ok := senders[step.From]; !ok {
			senders[step.From], c.report.Senders = len(senders), append(c.report.Senders, Sender{Address: step.From, FirstFrame: step.Frame})
		}
		s := &c.report.Senders[senders[step.From]]
		if s.LastFrame, s.Transmitted = step.Frame, s.Transmitted || x.rtp; !x.rtp {
			s.Messages, s.Explained = s.Messages+1, s.Explained+int(model.Truth(explained))
		}
	}
	if tr.unkept > 0 {
		c.warnings = append(c.warnings, fmt.Sprintf("%d packets were not judged: the capture has more than %d messages", tr.unkept, mostKept))
	}
	return others
}

// judge explains a datum by whichever unit does so best.
func (f *follower) judge(x *datum) (step Step, explained bool) {
	r := x.readings[0]
	rule := r.unit.Sends[r.Message.Message]
	if rule == nil {
		rule = r.unit.Parts[0].Rules[0]
	}
	step.Message = r.Name
	find := func(key noteKey, format string, args ...any) {
		step.Problem = fmt.Sprintf(format, args...)
		if key.topic = x.from.Addr().String() + r.Name + key.topic; slices.ContainsFunc(x.readings, func(r reading) bool { return !f.settled[r.unit] }) {
			key.proved = key.proved && x.vouched
			f.note(key, x.at, rule, "%s: %s", x.from.Addr(), step.Problem)
		}
	}
	switch {
	case x.cut:
		find(doubted(Incomplete, nil, ""), "the capture kept only %d octets of %s; capture with no snapshot length", len(x.data), r.Name)
		return step, false
	case x.err != nil:
		topic, _, _ := strings.Cut(x.err.Error(), " ")
		find(proved(Malformed, nil, topic), "%v", x.err)
		return step, false
	}
	best, known := outcome{Explanation: explain.Explanation{Verdict: explain.Never + 1}}, true
	for _, other := range x.readings {
		if other.unit.Sends[other.Message.Message] == nil {
			continue
		}
		o, err := f.follow(x, other)
		if err != nil {
			if known = false; !f.settled[other.unit] {
				f.settled[other.unit] = true
				f.warnings = append(f.warnings, fmt.Sprintf("from frame %d on, nothing is claimed of %s: %v", x.at.frame, other.unit.Parts[0].Name, err))
			}
		} else if o.Verdict < best.Verdict {
			best, r, rule = o, other, o.Rules[0]
		}
	}
	step.Message, step.Fields = r.Name, telling(r)
	switch {
	case !known:
		step.Problem = "not judged"
	case best.Rules == nil:
		find(doubted(Unexplained, nil, ""), "no rule of the table sends %s", r.Name)
	case best.Verdict == explain.Never:
		find(proved(Malformed, nil, best.Field.Name), "%s.%s is %s, which no run of the table sends", r.Name, best.Field.Name, word(best.Field, r.values))
	case best.Verdict != explain.Explained && best.copied:
		step.Causes, explained = []string{"a copy"}, true
	case best.Verdict == explain.OtherValue:
		find(doubted(ChangedField, nil, best.Field.Name), "%s.%s is %s, which nothing in the capture accounts for%s", r.Name, best.Field.Name, word(best.Field, r.values), best.since())
	case best.Verdict == explain.OutOfTurn:
		find(doubted(Unexplained, nil, ""), "nothing in the capture gives cause to send %s%s", r.Name, best.since())
	default:
		explained = true
		for _, rule := range best.Rules {
			if !slices.Contains(step.Clauses, rule.Clause) {
				step.Clauses = append(step.Clauses, rule.Clause)
			}
		}
		for _, cause := range best.Causes {
			if cause.Name() != "" {
				step.Causes = append(step.Causes, cause.String())
			}
		}
		if t := best.Due; t != nil && !best.copied && best.after.iface == x.iface {
			want, gap := cmp.Or(f.timers[t.Name], t.Default), x.at.since(best.after.at)
			if gap < want-f.slack(want) {
				find(doubted(Period, nil, ""), "%s came %v after frame %d, and %s is %v", r.Name, rounded(gap), best.after.at.frame, t.Name, want)
			}
		}
	}
	return step, explained
}

// slack is the error allowed in a time.
func (f *follower) slack(d time.Duration) time.Duration {
	return cmp.Or(f.given, max(d/10, min(50*time.Millisecond, d/3)))
}

type outcome struct {
	explain.Explanation
	after  *datum // the sender's last, or nil
	copied bool   // it may be a copy of one
}

func (o outcome) since() string {
	if o.after == nil {
		return ""
	}
	return fmt.Sprintf("; its last was frame %d, and packets may have been missed", o.after.at.frame)
}

func (f *follower) follow(x *datum, r reading) (o outcome, err error) {
	key, address := trackKey{r.place, x.from}, trackKey{r.place, netip.AddrPortFrom(x.from.Addr(), 0)}
	if !x.rtp {
		f.ports[address] = x.from
	} else if from, ok := f.ports[address]; ok { // media may come from another port
		key.from = from
	}
	t := f.tracks[key]
	if t == nil {
		t = &track{Sender: r.unit.NewSender(), messages: map[string]time.Time{}}
		f.tracks[key] = t
	}
	window := max(f.given, shortestLateCopy)
	if !x.rtp {
		was, ok := t.messages[x.data]
		if o.copied = ok && x.at.time.Sub(was) <= window; len(t.messages) >= mostHeard {
			clear(t.messages)
		}
		t.messages[x.data] = x.at.time
	}
	o.after = t.last
	o.Explanation, err = t.Sent(r.Message, f.heard(key, t.last, x), o.copied || len(x.readings) > 1)
	t.last = x
	return o, err
}

// heard returns what a sender may have received between two of its messages.
func (f *follower) heard(key trackKey, last, x *datum) (heard []explain.Message) {
	if last == nil {
		return nil
	}
	all, seen := f.places[key.place], map[string]bool{}
	from, until := last.at.time.Add(-lateness-f.given), x.at.time.Add(max(f.given, earliness))
	for i, y := range all[sort.Search(len(all), func(i int) bool { return !all[i].at.time.Before(from) }):] {
		if y.at.time.After(until) {
			break
		}
		if len(heard) == mostHeard || i == mostHeard*mostHeard {
			heard = nil
			for _, m := range key.unit.Messages {
				heard = append(heard, explain.Message{Message: m})
			}
			break
		}
		if y.from != key.from && !seen[y.data] {
			seen[y.data] = true
			heard = append(heard, y.readings[slices.IndexFunc(y.readings, func(r reading) bool { return r.unit == key.unit })].Message)
		}
	}
	return heard
}

// telling picks the fields that are worth a place on a chart.
func telling(r reading) (fields []Field) {
	for i, v := range r.values {
		f := r.Fields[i]
		switch kind := f.Type.Kind; {
		case !v.Present, kind == model.Text, kind == model.Opaque, kind == model.Duration, kind == model.Time, f.Type.Size == 32 && kind == model.Ordinal:
		default:
			fields = append(fields, Field{f.Name, word(f, r.values)})
		}
	}
	return fields
}

// word gives a decoded field so that it is safe on a terminal.
func word(f *model.Field, values []host.Value) string {
	v := values[f.Index]
	switch kind := f.Type.Kind; {
	case kind == model.Bool:
		return strconv.FormatBool(v.Number != 0)
	case kind == model.List:
		return fmt.Sprintf("a list of %d", len(v.Entries))
	case kind == model.Duration:
		return time.Duration(v.Number).String()
	case !v.Present && kind != model.Int:
		return "absent"
	case kind == model.Token || kind == model.Ordinal:
		return fmt.Sprintf("0x%04X", v.Number)
	case kind == model.Int || kind == model.Time:
		return strconv.FormatInt(v.Number, 10)
	case kind == model.Opaque:
		return fmt.Sprintf("a value of %d octets", len(v.Text))
	}
	return safetext.Text(v.Text)
}
