package ue

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/runtime/floor"
	"example.com/shall/runtime/groups"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// Port is where MONP messages go (TS 24.379 10.2.1.1.1).
const Port = 8809

// Service is MCPTT or MCVideo.
type Service string

// The services.
const (
	MCPTT   Service = "mcptt"
	MCVideo Service = "mcvideo"
)

// Config sets up a UE. Only User and Groups are needed.
type Config struct {
	User   string // such as sip:alice@example.org
	Groups []Group

	// Service defaults to that of Table, or to MCPTT. Table names a built-in
	// table, and defaults to mcptt-broadcast or mcvideo-broadcast-aligned.
	Service Service
	Table   string
	// Timers overrides the tables' defaults, by name: TFB1, TFB2, TFB3, T203.
	// One past its maximum is obeyed, with a Warning among the first events.
	Timers map[string]time.Duration
	// AckRequired makes an incoming call wait for Accept or Reject.
	AckRequired bool
	// ReceiveOnly takes away the right to start a broadcast.
	ReceiveOnly bool
	// Policy, if set, says who may broadcast and which of two broadcasts is played.
	Policy *groups.Policy

	// Margin is the pause before a transmission's first frame, in which receivers
	// open their ports, and after its last, before END. The default is 250 ms.
	Margin time.Duration
	// MaxRate is how many MONP messages a second are taken from one sender. The default is 200.
	MaxRate int

	// Sinks are each called once for a call, when its first frame is heard, on a
	// goroutine of their own.
	Sinks []func(Call) media.Sink

	// Transport defaults to UDP on loopback. One that is given stays the caller's to close.
	Transport transport.Transport
	// Clock defaults to the system's.
	Clock Clock
	// Rand gives call identifiers and RTP's starting values. The default is unpredictable.
	Rand rand.Source
}

// Group is a group that a UE belongs to.
type Group struct {
	ID      string     // such as sip:fire@example.org
	Address netip.Addr // multicast; groups may share one
	// MediaPort is where this UE's calls send speech. Video goes 2 above it, and
	// floor control 4 above. The default is 5004.
	MediaPort uint16
	// The per-packet priorities of a broadcast. Both default to 5.
	SignallingPriority, MediaPriority transport.Priority
}

const (
	defaultMargin    = 250 * time.Millisecond
	defaultMaxRate   = 200
	defaultMediaPort = 5004
	defaultPriority  = 5
	lowestPriority   = 8

	lowestPort, highestMediaPort = 1024, 65530
	videoOffset, controlOffset   = 2, 4

	shortestTimer = time.Millisecond
)

// Check returns what New would find wrong with the configuration, or Call with
// these sources. It opens nothing.
func (c Config) Check(sources ...media.Source) error {
	t, err := c.complete()
	if err != nil {
		return err
	}
	return t.checkSources(sources)
}

func (t *table) checkSources(sources []media.Source) error {
	var seen [2]bool
	for _, s := range sources {
		if s.Kind() == media.Video && t.service != MCVideo {
			return fmt.Errorf("video needs the service %s, and table %s is for %s", MCVideo, t.name, t.service)
		} else if seen[s.Kind()] {
			return fmt.Errorf("a call can have only one source of %s", s.Kind())
		}
		seen[s.Kind()] = true
	}
	return nil
}

// complete fills in the defaults, and reports all that is wrong.
func (c *Config) complete() (*table, error) {
	t, err := findTable(c.Service, c.Table)
	if err != nil {
		return nil, err
	}
	c.Service, c.Table = t.service, t.name
	c.Margin, c.MaxRate = cmp.Or(c.Margin, defaultMargin), cmp.Or(c.MaxRate, defaultMaxRate)
	errs := []error{checkID("user", c.User), c.completeTimers(t)}
	if c.Margin < 0 || c.MaxRate < 0 {
		errs = append(errs, errors.New("the margin and the message rate cannot be negative"))
	}
	if len(c.Groups) == 0 {
		errs = append(errs, errors.New("no group is given"))
	}
	c.Groups, c.Sinks = slices.Clone(c.Groups), slices.Clone(c.Sinks)
	seen := map[string]bool{}
	for i := range c.Groups {
		g := &c.Groups[i]
		if seen[g.ID] {
			errs = append(errs, fmt.Errorf("group %q is given twice", g.ID))
		}
		seen[g.ID], errs = true, append(errs, g.complete())
	}
	if c.Clock == nil {
		c.Clock = systemClock{}
	}
	if c.Rand == nil {
		c.Rand = systemRand{}
	}
	return t, errors.Join(errs...)
}

func (c *Config) completeTimers(t *table) error {
	timers := t.defaults()
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(c.Timers)) {
		err := checkTimer(t, name, c.Timers[name])
		if errs = append(errs, err); err == nil {
			timers[name] = c.Timers[name]
		}
	}
	c.Timers = timers
	return errors.Join(errs...)
}

// warnOfTimers reports the timers that are set past the maximum in their table.
// They are obeyed all the same.
func (u *UE) warnOfTimers() {
	names := []string{u.table.name}
	if u.table.service == MCPTT { // TS 24.581 gives T203 no maximum
		names = append(names, "broadcast-floor")
	}
	if maps.Equal(u.config.Timers, u.table.defaults()) {
		return // and no table need be read
	}
	for _, name := range names {
		t, err := tablefile.Load(name)
		if err != nil {
			u.emit(Event{Kind: Warning, Text: "the timers were not checked: " + err.Error()})
			continue
		}
		for _, text := range t.PastMaximum(u.config.Timers) {
			u.emit(Event{Kind: Warning, Text: text})
		}
	}
}

func checkTimer(t *table, name string, d time.Duration) error {
	known := slices.Sorted(maps.Keys(t.defaults()))
	if !slices.Contains(known, name) {
		return fmt.Errorf("unknown timer %q%s", name, diag.Suggest(name, known))
	}
	if d < shortestTimer {
		return fmt.Errorf("timer %s is %v, and must be at least %v", name, d, shortestTimer)
	}
	return nil
}

func (g *Group) complete() error {
	if err := checkID("group", g.ID); err != nil {
		return err
	}
	g.Address, g.MediaPort = g.Address.Unmap(), cmp.Or(g.MediaPort, defaultMediaPort)
	g.SignallingPriority, g.MediaPriority = cmp.Or(g.SignallingPriority, defaultPriority), cmp.Or(g.MediaPriority, defaultPriority)
	err := errors.Join(checkAddress(g.Address), checkMediaPort(g.MediaPort))
	if p := max(g.SignallingPriority, g.MediaPriority); p > lowestPriority {
		err = errors.Join(err, fmt.Errorf("priority %d is not from 1 to %d", p, lowestPriority))
	}
	if err != nil {
		return fmt.Errorf("group %s: %w", g.ID, err)
	}
	return nil
}

func checkID(what, id string) error {
	switch {
	case id == "":
		return fmt.Errorf("no %s ID is given", what)
	case len(id) > floor.MaxUser:
		return fmt.Errorf("the %s ID has %d octets, over the limit of %d", what, len(id), floor.MaxUser)
	case !safetext.Plain(id):
		return fmt.Errorf("the %s ID %q holds a space or a character that cannot be printed", what, id)
	}
	return nil
}

func checkAddress(a netip.Addr) error {
	switch {
	case !a.IsValid():
		return errors.New("no multicast address is given")
	case !a.IsMulticast():
		return fmt.Errorf("%s is not a multicast address, such as 239.255.0.1 or ff15::1", a)
	case a.Zone() != "":
		return fmt.Errorf("%s names an interface; give the address alone", a)
	}
	return nil
}

func checkMediaPort(p uint16) error {
	if p < lowestPort || p > highestMediaPort || p <= Port && Port <= p+controlOffset {
		return fmt.Errorf("media port %d must be from %d to %d, and not from %d to %d", p, lowestPort, highestMediaPort, Port-controlOffset, Port)
	}
	return nil
}

type systemRand struct{}

func (systemRand) Uint64() uint64 { return rand.Uint64() }
