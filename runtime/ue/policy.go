package ue

import (
	"fmt"
	"slices"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/groups"
)

// mayBroadcast returns why the user may not start a broadcast now, or nil.
func (l *leg) mayBroadcast() error {
	u := l.ue
	if u.config.ReceiveOnly {
		return errReceiveOnly
	}
	if u.config.Policy == nil {
		return nil
	}
	if err := u.config.Policy.MayBroadcast(u.config.User, l.ID); err != nil {
		return err
	}
	for _, other := range u.contenders() {
		if outcome, why := u.against(other.call, Call{Group: l.ID, Originator: u.config.User}); outcome == groups.Terminated {
			return fmt.Errorf("%v would end it: %s", other.call, why)
		}
	}
	return nil
}

// forConversation returns why a group can have no call but a broadcast, or nil.
func (l *leg) forConversation() error {
	if p := l.ue.config.Policy; p != nil && l.kind == GroupCall {
		if g, err := p.Group(l.ID); err == nil && g.Kind != groups.Ordinary {
			return fmt.Errorf("%s is a group for broadcasts", p.Short(l.ID))
		}
	}
	return nil
}

// authorised checks a peer's broadcast. The policy's reasons quote the user, so
// only a plain word is put to it.
func (u *UE) authorised(originator, group string) error {
	if u.config.Policy == nil {
		return nil
	}
	if !safetext.Plain(originator) || len(originator) > longestID {
		return fmt.Errorf("unknown user %s", safetext.Text(originator))
	}
	return u.config.Policy.MayBroadcast(originator, group)
}

func (u *UE) against(a, b Call) (groups.Outcome, string) {
	if a.Kind != BroadcastCall {
		return groups.Continues, ""
	}
	return u.config.Policy.Against(
		groups.Call{Group: a.Group, Originator: a.Originator, Broadcast: true},
		groups.Call{Group: b.Group, Originator: b.Originator, Broadcast: b.Kind == BroadcastCall})
}

func (u *UE) rank(c *session) {
	if u.config.Policy != nil && c.kind != PrivateCall {
		u.inCall, u.reranked = append(u.inCall, c), true
	}
}

func (u *UE) unrank(c *session) {
	u.inCall, u.reranked = slices.DeleteFunc(u.inCall, func(other *session) bool { return other == c }), true
}

// contenders leaves out the calls whose floor is silent, so that an originator
// who has vanished does not hold the others back until TFB1 expires.
func (u *UE) contenders() []*session {
	return slices.DeleteFunc(slices.Clone(u.inCall), func(c *session) bool { return c.silent() })
}

// arbitrate applies the policy to the calls in progress. The UE's own call ends
// if a broadcast terminates it. Of the others one is played: the first that was
// heard, until one with priority over it comes.
func (u *UE) arbitrate() {
	if !u.reranked || u.closed {
		return
	}
	u.reranked = false
	calls := u.contenders()
	var played *session
	for _, c := range calls {
		if c.call.Outgoing && c.kind == BroadcastCall {
			if by, why := u.outranker(c, calls, groups.Terminated); by != nil {
				c.emit(Event{Kind: Muted, Text: fmt.Sprintf("is ended by %v: %s", by.call, why)})
				_ = c.release() // which arbitrates again
				return
			}
		} else if played == nil {
			played = c
		} else if outcome, _ := u.against(c.call, played.call); outcome != groups.Continues {
			played = c
		}
	}
	for _, c := range calls {
		if c.call.Outgoing && c.kind == BroadcastCall {
			continue
		}
		by, why := u.outranker(c, calls, groups.GivesWay, groups.Terminated)
		if by == nil && c != played {
			by, why = played, "that was heard first"
		}
		if by != nil && !c.muted {
			c.emit(Event{Kind: Muted, Text: fmt.Sprintf("gives way to %v: %s", by.call, why)})
		} else if by == nil && c.muted {
			c.emit(Event{Kind: Resumed, Text: "is played again"})
		}
		c.muted = by != nil
	}
}

// outranker returns the first call that has one of these outcomes on c, and why.
func (u *UE) outranker(c *session, calls []*session, outcomes ...groups.Outcome) (*session, string) {
	for _, other := range calls {
		if other == c {
			continue
		}
		if outcome, why := u.against(other.call, c.call); slices.Contains(outcomes, outcome) {
			return other, why
		}
	}
	return nil, ""
}
