// Package ue is an off-network radio for MCPTT and MCVideo: group calls and private
// calls with floor control, broadcasts and emergency alerts.
//
// A [UE] runs a whole table, such as mcptt-ue, for each of its groups and for each
// user with whom it has a private call. The machines decide; this package gives them
// timers, a network and media. MONP has no authentication, so whoever can send
// to a group's address can pose as anyone: see docs/runtime.md.
package ue

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync"

	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// ErrRefused is in the error for a request that the state, the settings or the
// policy do not allow. The UE also reports it as an [Event].
var ErrRefused = errors.New("refused")

// ErrClosed is the error for a request to a UE that has been closed.
var ErrClosed = errors.New("the UE is closed")

// UE is one user's equipment. Its methods are safe for concurrent use.
type UE struct {
	config  Config
	table   *table
	tuning  tuning // of all but the groups that have settings of their own
	groups  map[string]*actor
	events  chan Event
	udp     *transport.UDP // if the UE opened it
	leaves  []func()
	workers sync.WaitGroup // sources and sinks
	close   func() error

	unicast   transport.Unicast
	own       netip.AddrPort // where private calls come to
	noPrivate error          // why none can

	// One lock orders all input. Nothing waits while it is held.
	mu         sync.Mutex
	closed     bool
	peers      map[string]*actor
	addresses  map[string]netip.Addr             // of users, as learnt
	inUse      map[netip.AddrPort][callKinds]int // the UE's sessions, by their port of floor control
	overheard  map[netip.AddrPort]claim          // likewise
	inCall     []*session                        // oldest first; kept only under a policy
	reranked   bool                              // whether arbitrate has anything new to consider
	limits     limits
	announcers announcers
	discards   map[Reason]uint64
}

// New starts a UE. It is listening by the time that New returns.
func New(c Config) (*UE, error) {
	t, err := c.complete()
	if err != nil {
		return nil, err
	}
	u := &UE{
		config: c, table: t, groups: make(map[string]*actor, len(c.Groups)), peers: map[string]*actor{},
		events: make(chan Event, eventQueue+eventsPerGroup*len(c.Groups)), limits: newLimits(c.MaxRate), discards: map[Reason]uint64{},
		announcers: announcers{}, addresses: map[string]netip.Addr{}, inUse: map[netip.AddrPort][callKinds]int{}, overheard: map[netip.AddrPort]claim{},
	}
	u.close = sync.OnceValue(u.shutDown)
	if c.Transport == nil {
		if u.udp, err = transport.NewLoopback(c.User); err != nil {
			return nil, err
		}
		u.config.Transport = u.udp
	}
	if err := u.join(); err != nil {
		return nil, errors.Join(err, u.Close())
	}
	return u, nil
}

// tune warns of what it cannot use from XML, and of timers past their maximum, which it obeys.
func (u *UE) tune() map[string]tuning {
	all, warned := map[string]tuning{}, map[string]bool{}
	for _, group := range u.config.tunedGroups() {
		v, doubts, _ := u.table.tune(u.config.loaded, u.config.User, group) // which complete has checked
		warnings := u.table.pastMaximum(v)
		for _, doubt := range doubts {
			warnings = append(warnings, doubt.Error()+"; it is passed over")
		}
		for _, text := range warnings {
			if !warned[text] {
				warned[text] = true
				u.emit(Event{Kind: Warning, Text: text})
			}
		}
		all[group] = v
	}
	return all
}

func (u *UE) join() error {
	u.mu.Lock()
	defer u.mu.Unlock()
	sources, tunings := map[netip.Addr]netip.AddrPort{}, u.tune()
	u.tuning = tunings[""]
	for _, g := range u.config.Groups {
		source, err := u.config.Transport.Source(g.Address)
		if err != nil {
			return err
		}
		v, own := tunings[g.ID]
		if !own {
			v = u.tuning
		}
		a, err := u.newActor(g, "", source, v)
		if err != nil {
			return err
		}
		sources[g.Address], u.groups[g.ID] = source, a
	}
	for address, source := range sources {
		leave, err := u.config.Transport.Join(netip.AddrPortFrom(address, Port), func(d transport.Datagram) { u.receive(d, address, source) })
		if err != nil {
			return err
		}
		u.leaves = append(u.leaves, leave)
	}
	u.listenPrivately()
	return nil
}

// Do makes a request in a group, or in the private call with a user. Those that
// transmit take sources, at most one of each kind.
func (u *UE) Do(with string, r Request, sources ...media.Source) error {
	if err := u.table.checkSources(sources); err != nil {
		return err
	}
	return u.with(with, func(a *actor) error { return a.plan(r).carryOut(r, sources) })
}

// Can reports whether Do would obey a request now.
func (u *UE) Can(with string, r Request) (can bool) {
	_ = u.with(with, func(a *actor) error { can = a.plan(r).allowed(); return nil }) // no otherwise
	return can
}

// Call starts a broadcast to a group. With sources, at most one of each kind, the
// call ends when they are complete. With none it lasts until Release or TFB1.
func (u *UE) Call(group string, sources ...media.Source) error {
	return u.Do(group, Broadcast, sources...)
}

// Accept joins the call that waits for the user.
func (u *UE) Accept(group string) error { return u.Do(group, Accept) }

// Reject declines the call that waits for the user.
func (u *UE) Reject(group string) error { return u.Do(group, Reject) }

// Release ends the UE's own call, or leaves another's. A group's broadcast goes before its group call.
func (u *UE) Release(group string) error { return u.Do(group, Release) }

// RequestFloor is [Talk] with no sources. In a broadcast only the originator
// transmits, so for anyone else it is refused.
func (u *UE) RequestFloor(group string) error { return u.Do(group, Talk) }

func (u *UE) with(name string, f func(*actor) error) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch a := cmp.Or(u.groups[name], u.peers[name]); {
	case a == nil:
		return fmt.Errorf("the UE is not in group %q, nor in a call with such a user", name)
	case u.closed:
		return ErrClosed
	default:
		return f(a)
	}
}

// Status is how a UE stands in one group's broadcasts. [UE.Standings] has the other calls.
type Status struct {
	State string // of call control, as the table names it: B1 to B4
	Floor string // of floor control; empty when that is not running
	Call  Call   // zero in B1
	// Whether Call, Accept, Reject and Release would be obeyed now.
	CanCall, CanAccept, CanReject, CanRelease bool
}

// Status returns how the UE stands in a group.
func (u *UE) Status(group string) (s Status, err error) {
	err = u.with(group, func(a *actor) error {
		now := a.legs[BroadcastCall].standing()
		s = Status{
			State: now.State, Floor: now.Floor, Call: now.Call, CanCall: a.plan(Broadcast).allowed(),
			CanAccept: a.plan(Accept).allowed(), CanReject: a.plan(Reject).allowed(), CanRelease: a.plan(Release).allowed(),
		}
		return nil
	})
	return s, err
}

// Standings returns how the UE stands in a group's broadcast, group call and alert,
// in that order; or in the private call with a user.
func (u *UE) Standings(with string) (all []Standing, err error) {
	err = u.with(with, func(a *actor) error {
		for kind := range a.legs {
			if l := &a.legs[kind]; (l.kind == PrivateCall) == (a.peer != "") {
				all = append(all, l.standing())
			}
		}
		return nil
	})
	return all, err
}

// Table returns the name of the table that the UE was given, or of its default.
func (u *UE) Table() string { return u.table.name }

// Whole returns the name of the whole UE that it runs: Table, or the one in which that has a place.
func (u *UE) Whole() string { return u.table.whole }

// Close ends the UE's broadcasts and private calls, lets go of any floor, waits for
// sources and sinks to finish, and closes the channel of events. A source or sink must not call it.
func (u *UE) Close() error { return u.close() }

func (u *UE) shutDown() error {
	u.mu.Lock()
	u.closed = true
	for _, g := range u.config.Groups {
		if a := u.groups[g.ID]; a != nil {
			a.shutDown()
		}
	}
	for _, a := range u.peers {
		a.shutDown()
	}
	u.mu.Unlock()
	for _, leave := range slices.Backward(u.leaves) {
		leave()
	}
	u.workers.Wait()
	close(u.events)
	if u.udp != nil {
		return u.udp.Close()
	}
	return nil
}
