// Package ue makes and receives off-network broadcast calls, for MCPTT and MCVideo.
//
// A [UE] runs a generated call machine for each of its groups, and a generated
// floor machine for each call. The machines decide; this package gives them
// timers, a network and media. MONP has no authentication, so whoever can send
// to a group's address can pose as anyone: see docs/runtime.md.
package ue

import (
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
	groups  map[string]*member
	events  chan Event
	udp     *transport.UDP // if the UE opened it
	leaves  []func()
	workers sync.WaitGroup // sources and sinks
	close   func() error

	// One lock orders all input. Nothing waits while it is held.
	mu         sync.Mutex
	closed     bool
	inCall     []*callMedia // oldest first; kept only under a policy
	reranked   bool         // whether arbitrate has anything new to consider
	limits     limits
	announcers announcers
	discards   map[Reason]uint64
}

// New starts a UE. It is listening to its groups by the time that New returns.
func New(c Config) (*UE, error) {
	t, err := c.complete()
	if err != nil {
		return nil, err
	}
	u := &UE{
		config: c, table: t, groups: make(map[string]*member, len(c.Groups)),
		events: make(chan Event, eventQueue+eventsPerGroup*len(c.Groups)), limits: newLimits(c.MaxRate), discards: map[Reason]uint64{},
		announcers: announcers{},
	}
	u.close = sync.OnceValue(u.shutDown)
	u.warnOfTimers()
	if c.Transport == nil {
		if u.udp, err = transport.NewUDP(transport.UDPConfig{}); err != nil {
			return nil, err
		}
		u.config.Transport = u.udp
	}
	if err := u.join(); err != nil {
		return nil, errors.Join(err, u.Close())
	}
	return u, nil
}

func (u *UE) join() error {
	sources := map[netip.Addr]netip.AddrPort{}
	for _, g := range u.config.Groups {
		source, err := u.config.Transport.Source(g.Address)
		if err != nil {
			return err
		}
		m, err := newMember(u, g, source)
		if err != nil {
			return err
		}
		sources[g.Address], u.groups[g.ID] = source, m
	}
	for address, source := range sources {
		leave, err := u.config.Transport.Join(netip.AddrPortFrom(address, Port), func(d transport.Datagram) { u.receive(d, address, source) })
		if err != nil {
			return err
		}
		u.leaves = append(u.leaves, leave)
	}
	return nil
}

// Call starts a broadcast to a group. With sources, at most one of each kind, the
// call ends when they are complete. With none it lasts until Release or TFB1.
func (u *UE) Call(group string, sources ...media.Source) error {
	if err := u.table.checkSources(sources); err != nil {
		return err
	}
	return u.with(group, func(m *member) error {
		if err := m.mayBroadcast(); err != nil {
			return m.refuse(userInitiate, "", err.Error())
		}
		m.sources = sources
		defer func() { m.sources = nil }()
		return m.user(userInitiate)
	})
}

// Accept joins the call that waits for the user.
func (u *UE) Accept(group string) error { return u.user(group, userAccept) }

// Reject declines the call that waits for the user.
func (u *UE) Reject(group string) error { return u.user(group, userReject) }

// Release ends the UE's own call, or leaves another's.
func (u *UE) Release(group string) error { return u.user(group, userRelease) }

// RequestFloor is the user's press of the talk button during a call. In a
// broadcast only the originator transmits, so for anyone else it is refused.
func (u *UE) RequestFloor(group string) error { return u.with(group, (*member).requestFloor) }

func (u *UE) user(group, input string) error {
	return u.with(group, func(m *member) error { return m.user(input) })
}

func (u *UE) with(group string, f func(*member) error) error {
	m := u.groups[group]
	if m == nil {
		return fmt.Errorf("the UE is not in group %q", group)
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.closed {
		return ErrClosed
	}
	return f(m)
}

// Status is how a UE stands in one group.
type Status struct {
	State string // of call control, as the table names it: B1 to B4
	Floor string // of floor control; empty when that is not running
	Call  Call   // zero in B1
	// Whether Call, Accept, Reject and Release would be obeyed now.
	CanCall, CanAccept, CanReject, CanRelease bool
}

// Status returns how the UE stands in a group.
func (u *UE) Status(group string) (s Status, err error) {
	err = u.with(group, func(m *member) error {
		s = Status{
			State: m.machine.state(), Floor: m.floorState(), Call: m.call,
			CanCall:   m.machine.can(userInitiate) && m.mayBroadcast() == nil,
			CanAccept: m.machine.can(userAccept), CanReject: m.machine.can(userReject), CanRelease: m.machine.can(userRelease),
		}
		return nil
	})
	return s, err
}

// Table returns the name of the table that controls the UE's calls.
func (u *UE) Table() string { return u.table.name }

// Close ends the UE's own calls with END, waits for sources and sinks to finish,
// and closes the channel of events. A source or sink must not call it.
func (u *UE) Close() error { return u.close() }

func (u *UE) shutDown() error {
	u.mu.Lock()
	u.closed = true
	for _, g := range u.config.Groups {
		if m := u.groups[g.ID]; m != nil {
			m.shutDown()
		}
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
