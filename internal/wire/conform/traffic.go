package conform

import (
	"bytes"
	"errors"
	"net/netip"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/internal/wire/codec"
	"example.com/shall/internal/wire/demux"
	"example.com/shall/internal/wire/explain"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/host"
)

// mostKept bounds the datagrams that are kept for following senders.
const mostKept = 1 << 20

// Of a stream of RTP, a packet is kept this often, and the first after any control message.
const sampled = time.Second

// traffic is what a capture holds of a table's messages, and the media that goes with them.
type traffic struct {
	codec    *codec.Codec
	units    []*explain.Unit
	channels []string // of the RTCP messages
	kept     []capture.Datagram
	unkept   int
	streams  map[[2]netip.AddrPort]time.Time // when a packet of each was last kept
	numbers  map[string]model.Value
	sessions map[netip.AddrPort]*session // by each address that an SDP body names
}

// session is a media session, as the messages that describe it show it.
type session struct {
	control netip.AddrPort
	callers []*explain.Unit // whose messages named it
}

// datum is one message, or a packet that stands for a stretch of media.
type datum struct {
	at       moment
	from, to netip.AddrPort
	iface    int
	data     string
	readings []reading // one for each unit whose message it may be
	rtp      bool
	err      error // why it cannot be read
	cut      bool
	vouched  bool // it is known to be the table's, and not that of a protocol with the same packets
}

// reading is a datum as one unit's.
type reading struct {
	explain.Message
	unit   *explain.Unit
	values []host.Value
	place  place
}

// place is who hears one another: the machines of one unit in a group, or at two addresses.
type place struct {
	unit  *explain.Unit
	a, b  netip.AddrPort
	group string // the texts that all of the unit's messages bear, since groups may share an address
}

func newTraffic(t *model.Table) *traffic {
	tr := &traffic{
		codec: codec.New(t), units: explain.Units(t),
		streams: map[[2]netip.AddrPort]time.Time{}, numbers: map[string]model.Value{}, sessions: map[netip.AddrPort]*session{},
	}
	for i, text := range t.Texts {
		tr.numbers[text] = model.Value(i + 1)
	}
	for _, m := range t.Messages {
		if m.RTCP != nil && !slices.Contains(tr.channels, m.Channel) {
			tr.channels = append(tr.channels, m.Channel)
		}
	}
	return tr
}

func (tr *traffic) add(d capture.Datagram, signalling bool) {
	switch kind := demux.Of(d.Data); {
	case signalling:
	case len(tr.channels) == 0:
		return
	case kind == demux.RTCP:
		if len(d.Data) < 12 || d.Data[1] != 204 && len(d.Data) <= 4*(int(d.Data[2])<<8+int(d.Data[3])+1) { // a lone report
			return
		}
		clear(tr.streams)
	case kind == demux.RTP && len(d.Data) >= 12:
		key := [2]netip.AddrPort{d.From, d.To}
		if last, ok := tr.streams[key]; ok && d.Time.Sub(last).Abs() < sampled {
			return
		}
		if d.Data, d.Cut = d.Data[:12], false; len(tr.kept) < mostKept {
			tr.streams[key] = d.Time
		}
	default:
		return
	}
	if len(tr.kept) == mostKept {
		tr.unkept++
		return
	}
	d.Data = bytes.Clone(d.Data)
	tr.kept = append(tr.kept, d)
}

// read decodes what was kept, in the order of time. Others is how many datagrams to the port are not the table's.
func (tr *traffic) read(t *model.Table, port uint16) (data []*datum, others int) {
	slices.SortStableFunc(tr.kept, func(a, b capture.Datagram) int { return a.Time.Compare(b.Time) })
	// Signalling goes first, since a session may be described after its first packets.
	signalled := map[int]*datum{}
	for i, d := range tr.kept {
		if d.To.Port() == port {
			if signalled[i] = tr.signalling(t, d); signalled[i] == nil {
				others++
			}
		}
	}
	for i, d := range tr.kept {
		switch {
		case signalled[i] != nil:
			data = append(data, signalled[i])
		case d.To.Port() == port:
		case demux.Of(d.Data) == demux.RTP:
			data = append(data, tr.media(d)...)
		default:
			data = append(data, tr.control(t, d)...)
		}
	}
	return data, others
}

func newDatum(d capture.Datagram) *datum {
	return &datum{at: moment{frame: d.Frame, time: d.Time}, from: d.From, to: d.To, iface: d.Interface, data: string(d.Data), cut: d.Cut}
}

func (tr *traffic) signalling(t *model.Table, d capture.Datagram) *datum {
	var m *model.Message
	for _, other := range t.Messages {
		if other.Header != nil && bytes.HasPrefix(d.Data, other.Header) && (m == nil || len(other.Header) > len(m.Header)) {
			m = other
		}
	}
	if m == nil {
		return nil
	}
	x := newDatum(d)
	ev, _, err := tr.codec.Decode(m.Channel, d.Data)
	x.err, x.vouched = err, true
	if tr.readAs(x, m, ev.Values, tr.units, netip.AddrPortFrom(d.To.Addr(), 0)); len(x.readings) == 0 {
		return nil
	}
	for i, v := range ev.Values {
		if m.Fields[i].Type.Kind == model.Opaque && strings.HasPrefix(v.Text, "v=") {
			tr.describe(v.Text, x.readings)
		}
	}
	return x
}

func (tr *traffic) describe(sdp string, by []reading) {
	description, err := sdpbody.Parse(sdp)
	if err != nil {
		return
	}
	for _, to := range description.Endpoints() {
		if tr.sessions[to] == nil {
			tr.sessions[to] = &session{control: description.Control}
		}
		s := tr.sessions[to]
		if s.control != description.Control { // whose media it is can no longer be told
			s.control = netip.AddrPort{}
		}
		for _, r := range by {
			if !slices.Contains(s.callers, r.unit) {
				s.callers = append(s.callers, r.unit)
			}
		}
	}
}

// serving returns the units that may run the session at an address: those that its callers give signals.
func (tr *traffic) serving(to netip.AddrPort) (units []*explain.Unit) {
	if s := tr.sessions[to]; s != nil {
		for _, u := range s.callers {
			units = append(append(units, u), u.Tells...)
		}
		return slices.DeleteFunc(slices.Clone(tr.units), func(u *explain.Unit) bool { return !slices.Contains(units, u) })
	}
	return tr.units
}

// control reads the RTCP packets of a datagram.
func (tr *traffic) control(t *model.Table, d capture.Datagram) (data []*datum) {
	for len(d.Data) > 0 {
		x := newDatum(d)
		x.vouched = tr.sessions[d.To] != nil || d.To.Addr().IsMulticast()
		var rest []byte
		for _, channel := range tr.channels {
			var ev host.Event
			var err error
			if ev, rest, err = tr.codec.Decode(channel, d.Data); errors.Is(err, codec.ErrUnknownMessage) {
				continue
			}
			i := slices.IndexFunc(t.Messages, func(m *model.Message) bool {
				return m.Name == ev.Name || err != nil && strings.HasPrefix(err.Error(), m.Name+".")
			})
			if n := len(x.readings); i >= 0 {
				if tr.readAs(x, t.Messages[i], ev.Values, tr.serving(d.To), d.To); len(x.readings) > n && err != nil {
					x.err = err
				}
			}
		}
		if x.data, d.Data = x.data[:len(x.data)-len(rest)], rest; len(x.readings) > 0 {
			data = append(data, x)
		}
	}
	return data
}

// media reads RTP as the message with no layout that a unit with RTCP messages sends.
func (tr *traffic) media(d capture.Datagram) []*datum {
	s := tr.sessions[d.To]
	if s == nil || !s.control.IsValid() {
		return nil
	}
	x := newDatum(d)
	x.rtp = true
	for _, u := range tr.serving(d.To) {
		i := slices.IndexFunc(u.Messages, func(m *model.Message) bool { return !m.OnWire() && u.Sends[m] != nil })
		if i >= 0 && slices.ContainsFunc(u.Messages, func(m *model.Message) bool { return m.RTCP != nil }) {
			tr.readAs(x, u.Messages[i], nil, []*explain.Unit{u}, s.control)
		}
	}
	if len(x.readings) == 0 {
		return nil
	}
	return []*datum{x}
}

func (tr *traffic) readAs(x *datum, m *model.Message, values []host.Value, units []*explain.Unit, to netip.AddrPort) {
	for _, u := range units {
		if !slices.Contains(u.Messages, m) {
			continue
		}
		r := reading{Message: explain.Message{Message: m}, unit: u, values: values, place: place{unit: u, a: to}}
		if !to.Addr().IsMulticast() {
			ends := []netip.AddrPort{netip.AddrPortFrom(x.from.Addr(), 0), netip.AddrPortFrom(to.Addr(), 0)}
			slices.SortFunc(ends, netip.AddrPort.Compare)
			r.place.a, r.place.b = ends[0], ends[1]
		}
		var groups []string
		for i, v := range values {
			f := m.Fields[i]
			r.Values = append(r.Values, tr.valuesOf(f, v))
			if f.Type.Kind == model.Text && !f.Optional && !slices.ContainsFunc(u.Messages, func(o *model.Message) bool { return model.Find(o.Fields, f.Name) == nil }) {
				groups = append(groups, v.Text)
			}
		}
		slices.Sort(groups)
		r.place.group = strings.Join(groups, "\x00")
		x.readings = append(x.readings, r)
	}
}

// valuesOf gives a field as explain.Message has it.
func (tr *traffic) valuesOf(f *model.Field, v host.Value) (values []model.Value) {
	if f.Type.Kind != model.List {
		return []model.Value{tr.number(f.Type, host.Item{Present: v.Present, Number: v.Number, Text: v.Text})}
	}
	for _, entry := range v.Entries {
		for _, item := range entry {
			if key := f.Type.Record.Fields[0]; item.Name == key.Name {
				values = append(values, tr.number(key.Type, item))
			}
		}
	}
	return values
}

func (tr *traffic) number(t model.Type, v host.Item) model.Value {
	switch {
	case !t.Optional():
		return model.Value(v.Number)
	case !v.Present:
		return 0
	case t.Kind == model.Enumerated:
		return model.Value(slices.IndexFunc(t.Enum.Values, func(e *model.EnumValue) bool { return e.Name == v.Text }) + 1)
	case t.Kind == model.Token || t.Relative():
		return model.Value(v.Number + 1)
	}
	if tr.numbers[v.Text] == 0 {
		tr.numbers[v.Text] = model.Value(len(tr.numbers) + 1)
	}
	return tr.numbers[v.Text]
}
