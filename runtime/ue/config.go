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
	"example.com/shall/runtime/groups"
	"example.com/shall/runtime/host"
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

	// Service defaults to that of the table, or to MCPTT.
	Service Service
	// Table is the name of a built-in table, or the path of a file, which is then
	// interpreted. It is a whole UE, or takes the place of one table that a whole UE
	// includes. The default is mcptt-ue, or mcvideo-ue with mcvideo-broadcast-aligned.
	Table string
	// Hosted is a generated package's HostedTable, to be run instead of Table.
	Hosted host.Table
	// Timers overrides the table's defaults, by name, such as TFB1 or T203. One past
	// its maximum is obeyed, with a Warning among the first events.
	Timers map[string]time.Duration
	// Settings sets the table's config, counters and timers, by their names there or
	// by their setting's path, such as OffNetwork/QueueUsage.
	Settings map[string]string
	// AckRequired makes an incoming call wait for Accept or Reject.
	AckRequired bool
	// ReceiveOnly takes away the right to start a call and to talk.
	ReceiveOnly bool
	// FloorPriority is what the user asks for the floor with. A higher one pre-empts a talker.
	FloorPriority uint8
	// Peers has the addresses of users, for private calls. See [UE.CallPrivately].
	Peers map[string]netip.Addr
	// Policy, if set, says who may broadcast and which of two broadcasts is played.
	Policy *groups.Policy

	// Margin is the pause before a transmission's first frame, in which receivers
	// open their ports, and after its last, before END. The default is 250 ms.
	Margin time.Duration
	// MaxRate is how many messages of call or floor control a second are taken from one sender. The default is 200.
	MaxRate int

	// Sinks are each called once for a call, when its first frame is heard, on a
	// goroutine of their own.
	Sinks []func(Call) media.Sink

	// Transport defaults to UDP on loopback, at the user's [transport.LoopbackAddress]. One
	// that is given stays the caller's to close. Private calls need a [transport.Unicast].
	Transport transport.Transport
	// Clock defaults to the system's.
	Clock Clock
	// Rand gives call identifiers and RTP's starting values. The default is unpredictable.
	Rand rand.Source

	loaded []setting // from files, in order
}

// Group is a group that a UE belongs to.
type Group struct {
	ID      string     // such as sip:fire@example.org
	Address netip.Addr // multicast; groups may share one
	// MediaPort is where this UE's calls send speech. Video goes 2 above it, and
	// floor control 4 above. The default is 5004. A call goes higher if another has these.
	MediaPort uint16
	// The per-packet priorities of its calls. Both default to 5.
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
	t, err := findTable(c.Service, c.Table, c.Hosted)
	if err != nil {
		return nil, err
	}
	c.Service, c.Peers = t.service, maps.Clone(c.Peers)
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
	for _, user := range slices.Sorted(maps.Keys(c.Peers)) {
		c.Peers[user] = c.Peers[user].Unmap()
		errs = append(errs, checkID("peer", user), checkPeer(c.Peers[user]))
	}
	if c.Clock == nil {
		c.Clock = systemClock{}
	}
	if c.Rand == nil {
		c.Rand = systemRand{}
	}
	return t, errors.Join(errs...)
}

// completeTimers lays Timers and then Settings over what files have given.
func (c *Config) completeTimers(t *table) (err error) {
	c.loaded = slices.Clone(c.loaded)
	for _, name := range slices.Sorted(maps.Keys(c.Timers)) {
		if fault := checkTimer(name, c.Timers[name], t); fault != nil {
			err = errors.Join(err, fault)
		} else {
			c.loaded = append(c.loaded, setting{name: name, text: c.Timers[name].String()})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.Settings)) {
		c.loaded = append(c.loaded, setting{name: name, text: c.Settings[name]})
	}
	for _, group := range c.tunedGroups() {
		if _, _, fault := t.tune(c.loaded, c.User, group); fault != nil {
			return errors.Join(err, fault)
		}
	}
	return err
}

// tunedGroups lists those that have settings of their own, after "" for all the rest.
func (c *Config) tunedGroups() []string {
	all := []string{""}
	for _, s := range c.loaded {
		all = append(all, s.group)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// checkTimer requires that one of the tables has the timer.
func checkTimer(name string, d time.Duration, tables ...*table) error {
	var known []string
	for _, t := range tables {
		if t.timers[name].Own {
			return checkDuration(name, d)
		}
		known = append(known, t.timerNames()...)
	}
	if slices.Sort(known); !slices.Contains(known, name) {
		return fmt.Errorf("unknown timer %q%s", name, diag.Suggest(name, slices.Compact(known)))
	}
	return checkDuration(name, d)
}

func checkPeer(a netip.Addr) error {
	if !a.IsValid() || a.IsMulticast() || a.IsUnspecified() || a.Zone() != "" {
		return fmt.Errorf("%s is not the address of one host, such as 192.0.2.7", a)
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
	case len(id) > longestID:
		return fmt.Errorf("the %s ID has %d octets, over the limit of %d", what, len(id), longestID)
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
