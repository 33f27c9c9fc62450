package ue

import (
	"hash/maphash"
	"net/netip"
	"time"

	"golang.org/x/time/rate"

	"example.com/shall/runtime/floor"
)

const (
	senderBuckets = 256 // senders share these, so that forged addresses cost no memory
	groupShare    = 4   // all of a group's senders together get this many times one's rate

	reportBurst, reportEvery = 3, 10 * time.Second

	// What a peer can make grow.
	mostPeers      = 8    // private calls that others have begun
	mostAlerts     = 16   // users in emergency, in one group
	mostQueued     = 8    // requests for the floor
	mostTimed      = 32   // MCVideo transmitters that have a T203, in one call; half as many that no message has named
	mostMembers    = 64   // names for the SSRCs of one call
	mostRemembered = 1024 // each of: users' addresses, their broadcasts, other groups' ports
	longestID      = floor.MaxUser
)

// limits bounds the work and the events that a flood can cause.
type limits struct {
	perSecond int
	seed      maphash.Seed
	senders   [senderBuckets]*rate.Limiter
	reports   map[Reason]*rate.Limiter

	private, overheard *rate.Limiter // new private calls; other groups' announcements
}

func newLimits(perSecond int) limits {
	l := limits{perSecond: min(perSecond, 1<<28), seed: maphash.MakeSeed(), reports: map[Reason]*rate.Limiter{}}
	l.private, l.overheard = l.bucket(groupShare), l.bucket(1)
	return l
}

func (l *limits) bucket(share int) *rate.Limiter {
	return rate.NewLimiter(rate.Limit(share*l.perSecond), share*l.perSecond)
}

// admit reports whether a message may reach a group's machines. The broadcast in
// progress has an allowance of its own, and its END always passes, so a flood
// can neither starve that call nor keep it from ending.
func (l *limits) admit(to *leg, msg *message, now time.Time) bool {
	if c := &to.call; to.kind == BroadcastCall && !to.idle() && msg.callID() == c.ID && msg.text("originator") == c.Originator && msg.from.Addr() == c.From.Addr() {
		return !msg.info.has("sdp") || to.allowance(1).AllowN(now, 1)
	}
	return l.sender(to, msg.from, now) && to.limit.AllowN(now, 1)
}

// sender takes from what one socket may send to a leg.
func (l *limits) sender(to *leg, from netip.AddrPort, now time.Time) bool {
	type sender struct {
		*leg
		netip.AddrPort
	}
	bucket := &l.senders[maphash.Comparable(l.seed, sender{to, from})%senderBuckets]
	if *bucket == nil {
		*bucket = l.bucket(1)
	}
	return (*bucket).AllowN(now, 1)
}

// allowance is that of the call in progress: a broadcast's repeats, or another call's floor control.
func (l *leg) allowance(share int) *rate.Limiter {
	if l.callLimit == nil {
		l.callLimit = l.ue.limits.bucket(share)
	}
	return l.callLimit
}

func (l *limits) report(why Reason, now time.Time) bool {
	if l.reports[why] == nil {
		l.reports[why] = rate.NewLimiter(rate.Every(reportEvery), reportBurst)
	}
	return l.reports[why].AllowN(now, 1)
}
