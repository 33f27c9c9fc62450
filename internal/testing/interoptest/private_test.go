package interoptest

// private is one way to begin a private call.
type private struct{ words, mode, callType string }

var (
	automaticCall = private{"", automatic, privateCall}
	manualCall    = private{" manual", manual, privateCall}
	urgentCall    = private{" emergency", automatic, emergencyPrivateCall}
)

const rejected = "0" // TS 24.379 15.2.8

// The peer calls first, which is how the UE learns its address.
func privateCalls(p *peer) {
	u := p.start("--timer", "T205=20ms")
	calls := []private{automaticCall, manualCall}
	if !p.video { // which has no private emergency
		calls = append(calls, urgentCall)
	}
	for _, c := range calls {
		c.byPeer(p)
		c.byUE(p)
	}

	call := manualCall.invite(p)
	u.say("reject")
	p.expect("REJECT", call.with(fields{"reason": rejected}))
	u.await(fields{"event": "user reject", "state": "P1"})

	p.send("REJECT", manualCall.invited(p).with(fields{"reason": rejected}))
	u.await(fields{"event": "receive REJECT", "state": "P1"})
}

// invite calls the UE, and returns what all of the call's messages share.
func (c private) invite(p *peer) fields {
	p.t.Helper()
	p.calls++
	p.listening = ownSession(peerAddress)
	call := fields{"id": decimal(p.calls), "caller": bob, "callee": alice}
	p.send("SETUP", call.with(fields{"mode": c.mode, "type": c.callType, "sdp": p.describe(p.listening), "location": "north stairs"}))
	if c.mode == manual {
		p.expect("RINGING", call)
		p.ue.await(fields{"kind": "private", "state": "P5", "peer": bob})
	}
	return call
}

func (c private) byPeer(p *peer) {
	u, call := p.ue, c.invite(p)
	if c.mode == manual {
		u.say("accept")
	}
	p.sending = p.read(p.expect("ACCEPT", call), ueAddress)
	p.send("ACCEPT ACK", call)
	u.await(fields{"kind": "private", "state": "P4", "peer": bob, "callID": call["id"]})
	if p.video { // neither end begins with the floor: TS 24.281 10.3.2.4.2.8
		p.takeFloor()
	} else {
		p.send("Granted", fields{"user": bob, "priority": "0"})
		p.speak()
		p.freeFloor()
	}
	request := p.grantPrivately()

	if c == urgentCall {
		p.wantBit(request, emergencyBit)
		p.send("EMERGENCY CANCEL", call)
		p.expect("EMERGENCY CANCEL ACK", call)
		u.await(fields{"state": "Q1", "callType": "PRIVATE_CALL"})
	}
	p.send("RELEASE", call)
	p.expect("RELEASE ACK", call)
	u.await(fields{"event": "receive RELEASE", "state": "P1"})
}

// grantPrivately gives the UE a turn, and returns its request.
func (p *peer) grantPrivately() fields {
	p.t.Helper()
	p.ue.say("talk")
	request := p.expect("Request", byAlice)
	p.grant(request)
	if p.video {
		p.ue.say("stop")
		p.expect("Leave", byAlice)
	} else {
		p.stopUE()
	}
	return request
}

// invited is invite the other way round.
func (c private) invited(p *peer) fields {
	p.t.Helper()
	p.ue.say("private " + bob + c.words)
	setup := p.expect("SETUP", fields{"mode": c.mode, "type": c.callType, "caller": alice, "callee": bob})
	p.sending = p.read(setup, ueAddress)
	p.listening = ownSession(peerAddress)
	p.listening.audioType, p.listening.videoType = p.sending.audioType, p.sending.videoType // RFC 3264 6.1
	call := fields{"id": setup["id"], "caller": alice, "callee": bob}
	if c.mode == manual {
		p.send("RINGING", call)
		p.ue.await(fields{"event": "receive RINGING", "state": "P2"})
	}
	return call
}

func (c private) byUE(p *peer) {
	u, call := p.ue, c.invited(p)
	p.send("ACCEPT", call.with(fields{"sdp": p.describe(p.listening)}))
	p.expect("ACCEPT ACK", call)
	u.await(fields{"kind": "private", "state": "P4", "peer": bob, "callID": call["id"]})
	if p.video {
		p.takeFloor()
		p.grantPrivately()
	} else {
		granted := p.expect("Granted", byAlice)
		if c == urgentCall {
			p.wantBit(granted, emergencyBit)
		}
		u.say("talk")
		p.hear(granted)
		p.stopUE()

		// TS 24.380 7.2.3.3.5 stores no arbitrator, so the grantor heeds no media until its repeats are over.
		p.send("Request", byBob)
		p.expect("Granted", fields{"user": bob, "ssrc": decimal(peerSSRC)})
		u.await(silence)
		p.speak()
		p.freeFloor()
	}

	if c == urgentCall {
		u.say("normal")
		p.expect("EMERGENCY CANCEL", call)
		p.send("EMERGENCY CANCEL ACK", call)
		u.await(fields{"state": "Q1", "callType": "PRIVATE_CALL"})
	}
	u.say("release")
	p.expect("RELEASE", call)
	p.send("RELEASE ACK", call)
	u.await(fields{"event": "receive RELEASE_ACK", "state": "P1"})
}
