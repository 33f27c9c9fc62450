package ue

import (
	"cmp"
	"strings"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/host"
)

// This file is all that the host can do for a table, by the tables' own names.
// An effect whose name begins with "notify" needs no entry: it is told to the user.

var (
	effects   map[string]func(l *leg, argument string)
	questions map[string]question
	makers    map[string]func(*leg) string
)

type question struct {
	is  string // its type
	ask func(*leg) host.Value
}

// withBody lists the effects whose argument is an SDP body.
var withBody = []string{"establish media", "adjust media", "establish emergency media"}

// declined lists the choices that the host does not take. It knows no location.
var declined = []string{"locate", "give location"}

func init() { // the steps that these take lead back to the maps
	effects = map[string]func(*leg, string){
		"establish media": (*leg).openSession,
		"adjust media":    (*leg).openSession,
		"release media":   func(l *leg, _ string) { l.closeSession() },

		"establish emergency media": inSession(func(s *session, body string) { s.redirect(s.describe(body)) }),
		"restore media":             inSession(func(s *session, _ string) { s.redirect(s.first, nil) }),

		"render media":   inSession(func(s *session, _ string) { s.rendered = true }),
		"stop rendering": inSession(func(s *session, _ string) { s.silenced = true }),
		"notify granted": inSession(func(s *session, _ string) { s.offered = true }),
		"notify denied":  func(l *leg, _ string) { l.notice("the floor is denied: " + l.denial()) },
		"notify refused": func(l *leg, _ string) { l.notice("the floor is being handed over; ask again") },
		"warn of limit":  func(l *leg, _ string) { l.notice("the time to talk is nearly up") },
		"notify acceptance": func(l *leg, _ string) {
			l.notice(safetext.Text(host.Find(l.inHand.Values, "senderID").Text) + " has joined")
		},
	}
	for _, name := range []string{
		// The whole UE connects these to floor control.
		"start originating floor", "start terminating floor", "restart terminating floor", "stop floor",
		// The event of the step shows these.
		"notify user", "notify taken", "notify idle", "notify released", "notify lost", "notify revoked", "notify broadcast",
		"notify position", "update position", "show reason", "report inactivity",
		// A packet goes out only if the machine sends it, and always with its group's priority.
		"stop sending", "stop media", "stop control messages", "release resources", "set priority",
		// The UE has no keys: it never asks for a secure call, and finds no signature valid.
		"create key", "create key ID", "encrypt key", "wrap key", "name initiator", "sign key", "attach signature",
		"read initiator", "derive UID", "check signature", "decrypt key", "read key ID",
	} {
		effects[name] = func(*leg, string) {}
	}

	no := whether(func(*leg) bool { return false })
	questions = map[string]question{
		"emergencyAsked": whether(func(l *leg) bool { return l.urgency.target == emergencyCall }),
		"perilAsked":     whether(func(l *leg) bool { return l.urgency.target == perilCall }),
		"priority":       number((*leg).floorPriority),
		"senderPriority": number(func(*leg) int { return highestFloorPriority }),
		"lowestPriority": number(func(l *leg) int { _, lowest := l.weakest(); return lowest }),
		"yields":         whether(func(l *leg) bool { user, _ := l.weakest(); return user == "" }),
		"chosen":         {"identity", func(l *leg) host.Value { user, _ := l.weakest(); return host.Text("", user) }},
		"phrase":         {"text", func(*leg) host.Value { return host.Value{} }},

		"mediaPossible": whether((*leg).mediaPossible),
		"offerHasKey":   whether(func(l *leg) bool { return l.peerOffer() != nil && l.peerOffer().Keyed }),
		"secure":        no, "signatureValid": no, "hideReason": no,

		"locationRequested": no,
		// By TS 24.281 11.3.3.4 the alert of a user who stays put would lapse every TFE1.
		"moved": whether(func(*leg) bool { return true }),
	}

	makers = map[string]func(*leg) string{
		"sdp":   (*leg).makeGroupBody,
		"offer": (*leg).makeOffer, "emergencyOffer": (*leg).makeOffer,
		"answer": (*leg).makeAnswer, "emergencyAnswer": (*leg).makeAnswer,
		"location": func(*leg) string { return "" }, "keyMessage": func(*leg) string { return "" },
	}
}

func inSession(f func(*session, string)) func(*leg, string) {
	return func(l *leg, argument string) {
		if l.session != nil {
			f(l.session, argument)
		}
	}
}

func whether(f func(*leg) bool) question {
	return question{"bool", func(l *leg) host.Value { return host.Bool("", f(l)) }}
}

func number(f func(*leg) int) question {
	return question{"int", func(l *leg) host.Value { return host.Number("", int64(f(l))) }}
}

// Nobody competes for a broadcast's floor, so its priority decides nothing.
const broadcastFloorPriority, highestFloorPriority = 5, 255

func (l *leg) floorPriority() int {
	if l.kind == BroadcastCall {
		return int(cmp.Or(l.ue.config.FloorPriority, broadcastFloorPriority))
	}
	return int(l.ue.config.FloorPriority)
}

// weakest returns the transmitter that asked with the lowest priority, or "" for this UE.
func (l *leg) weakest() (user string, priority int) {
	priority = l.floorPriority()
	for _, entry := range l.value(&l.floor, "transmitters").Entries {
		if l.session == nil {
			break
		}
		if asked := l.session.members[uint32(item(entry, "ssrc").Number)].priority; asked < priority {
			user, priority = item(entry, "user").Text, asked
		}
	}
	return user, priority
}

func (l *leg) denial() string {
	cause := host.Find(l.inHand.Values, "cause").Text
	return cmp.Or(strings.ToLower(strings.ReplaceAll(cause, "_", " ")), "no reason is given")
}
