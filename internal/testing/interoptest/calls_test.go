package interoptest

import (
	"bytes"
	"slices"
	"time"
)

const peerCallID = "48879"

var (
	byAlice, byBob = fields{"user": alice}, fields{"user": bob}
	silence        = fields{"event": "floor", "floor": "O: silence"}
	bobTalks       = fields{"event": "floor", "talker": bob}
)

func (p *peer) start(flags ...string) *ue {
	p.t.Helper()
	p.ue = startUE(p.t, p.service, flags...)
	return p.ue
}

func secondsAgo(n int64) string { return decimal(time.Now().Unix() - n) }

func (p *peer) wantRecent(message fields, name string) {
	p.t.Helper()
	if age := time.Since(time.Unix(int64(number(message[name])), 0)); age < 0 || age > 2*patience {
		p.t.Errorf("%s of %s is %s ago", name, message["message"], age)
	}
}

func (p *peer) wantBit(message fields, bit uint64) {
	p.t.Helper()
	if message["indicator"] == "" || number(message["indicator"])&bit == 0 {
		p.t.Errorf("the indicator lacks %#x in %q", bit, message)
	}
}

// hear requires speech from the sender of a floor message.
func (p *peer) hear(from fields) {
	p.t.Helper()
	p.expect("audio", fields{"sender": from["sender"]})
}

// grant answers a request of the UE's, and hears it speak.
func (p *peer) grant(request fields) {
	p.t.Helper()
	p.send("Granted", fields{"user": alice, "ssrc": request["sender"], "duration": "30", "priority": "0"})
	p.hear(request)
}

// openFloor is the first turn of a group call that the peer has started.
func (p *peer) openFloor() {
	p.t.Helper()
	p.send("Granted", fields{"user": bob, "priority": "0"})
	p.ue.await(bobTalks) // or the media might overtake it, and pass for a second transmitter's
	p.speak()
}

// takeFloor is a turn that nobody grants.
func (p *peer) takeFloor() {
	p.t.Helper()
	for range 3 {
		p.send("Request", byBob)
	}
	p.send("Taken", fields{"party": bob, "user": bob, "ssrc": decimal(peerSSRC)})
	p.ue.await(bobTalks)
	p.speak()
	p.freeFloor()
}

func (p *peer) freeFloor() {
	p.t.Helper()
	p.send("Release", byBob)
	p.ue.await(silence)
}

// stopUE has the UE give up a floor that it arbitrates.
func (p *peer) stopUE() {
	p.t.Helper()
	p.ue.say("stop")
	p.expect("Release", byAlice)
	p.ue.await(silence)
}

// callTypes are those to which a group call can be raised.
var callTypes = []struct{ command, code, state, name, end string }{
	{"emergency", emergencyCall, "T1", "EMERGENCY_GROUP_CALL", "EMERGENCY END"},
	{"peril", perilCall, "T3", "IMMINENT_PERIL_GROUP_CALL", "PERIL END"},
}

func groupCallByUE(p *peer) {
	flags := []string{"--timer", "T201=20ms", "--floor-priority", "3"}
	if p.video {
		flags = append(flags, "--set", "maxTransmitters=1")
	}
	u := p.start(flags...)
	u.say("group")
	p.expect("PROBE", fields{"group": fire})
	call := p.expect("ANNOUNCEMENT", fields{"type": basicCall, "refresh": "10000", "group": fire, "originator": alice, "changer": alice, "probed": ""})
	p.wantRecent(call, "started")
	p.wantRecent(call, "changed")
	p.use(p.read(call, groupAddress))
	u.await(fields{"kind": "group", "state": "S3", "callID": call["id"]})
	granted := p.expect("Granted", fields{"user": alice, "priority": "3"})
	p.send("GROUP ACCEPT", call.with(fields{"sender": bob}))
	u.await(fields{"event": "receive ACCEPT", "state": "S3"})
	u.say("talk")
	p.hear(granted)

	p.send("PROBE", fields{"group": fire})
	p.expect("ANNOUNCEMENT", call.with(fields{"probed": "yes", "confirm": ""}))

	p.send("Request", byBob)
	p.expect("Deny", fields{"user": bob, "cause": "1"})
	if p.video {
		p.stopUE()
		p.takeFloor()
	} else {
		p.send("Request", fields{"user": bob, "indicator": decimal(normalBit | queueingBit)})
		p.expect("Position", fields{"user": bob, "ssrc": decimal(peerSSRC), "place": "1"})
		u.await(fields{"event": "floor", "queue": bob})
		u.say("stop")
		p.expect("Granted", fields{"user": bob, "ssrc": decimal(peerSSRC)})
		p.speak()
		u.await(bobTalks)
		p.freeFloor()
	}

	u.say("talk")
	for range 3 {
		p.expect("Request", fields{"user": alice, "priority": "3"})
	}
	taken := fields{"user": alice, "sender": granted["sender"]}
	if !p.video { // in TS 24.581 7.2.3.7.6 the SSRC may be read as that of the header
		taken["ssrc"] = granted["sender"]
	}
	p.hear(p.expect("Taken", taken))
	p.stopUE()

	same := fields{"id": call["id"], "group": fire, "originator": alice, "changer": alice}
	for _, raised := range callTypes {
		u.say(raised.command)
		p.wantRecent(p.expect("ANNOUNCEMENT", same.with(fields{"type": raised.code, "started": call["started"], "sdp": call["sdp"]})), "changed")
		u.await(fields{"state": raised.state, "callType": raised.name})
		u.say("normal")
		p.wantRecent(p.expect(raised.end, same), "changed")
		u.await(fields{"state": "T2", "callType": "BASIC_GROUP_CALL"})
	}
	u.say("release")
	u.await(fields{"kind": "group", "state": "S6"})
}

// announce has the UE join a group call that the peer began a while ago.
func (p *peer) announce(more fields) fields {
	p.t.Helper()
	p.use(ownSession(groupAddress))
	began := secondsAgo(10)
	call := fields{
		"id": peerCallID, "type": basicCall, "refresh": "10000", "started": began, "changed": began,
		"group": fire, "sdp": p.describe(p.sending), "originator": bob, "changer": bob,
	}
	p.send("ANNOUNCEMENT", call.with(more))
	p.ue.await(fields{"kind": "group", "state": "S3", "callID": peerCallID, "originator": bob})
	return call
}

func groupCallByPeer(p *peer) {
	u := p.start()
	p.send("PROBE", fields{"group": fire})
	call := p.announce(fields{"confirm": "yes"})
	p.expect("GROUP ACCEPT", fields{"id": peerCallID, "type": basicCall, "group": fire, "sender": alice})
	p.openFloor()

	u.say("talk")
	p.grant(p.expect("Request", byAlice))
	if p.video { // the peer goes on transmitting, and stays the arbitrator
		u.say("stop")
		p.expect("Leave", byAlice)
		p.freeFloor()
	} else {
		p.stopUE()
	}
	p.takeFloor()

	for _, raised := range callTypes {
		call["changed"] = decimal(number(call["changed"]) + 1)
		p.send("ANNOUNCEMENT", call.with(fields{"type": raised.code}))
		u.await(fields{"state": raised.state, "callType": raised.name})
		call["changed"] = decimal(number(call["changed"]) + 1)
		p.send(raised.end, call)
		u.await(fields{"state": "T2", "callType": "BASIC_GROUP_CALL"})
	}
	p.send("PROBE", fields{"group": fire})
	p.expect("ANNOUNCEMENT", call.with(fields{"probed": "yes"}))
	u.say("release")
	u.await(fields{"kind": "group", "state": "S6"})
}

// The UE finds the peer's call by probing, and breaks in on it.
func emergencyByUE(p *peer) {
	u := p.start("--timer", "TFG1=1m")
	u.say("group")
	p.expect("PROBE", fields{"group": fire})
	p.announce(fields{"probed": "yes"})
	p.openFloor()
	u.say("emergency")
	request := p.expect("Request", byAlice)
	p.wantBit(request, emergencyBit)
	u.await(fields{"floor": "O: pending request"})
	p.send("Granted", fields{"user": alice, "ssrc": request["sender"], "indicator": decimal(emergencyBit)})
	same := fields{"id": peerCallID, "group": fire, "originator": bob, "changer": alice}
	p.expect("ANNOUNCEMENT", same.with(fields{"type": emergencyCall}))
	p.hear(request)
	u.say("normal")
	p.expect("EMERGENCY END", same)
}

// The peer breaks in on the UE's call.
func emergencyByPeer(p *peer) {
	u := p.start()
	u.say("group")
	call := p.expect("ANNOUNCEMENT", fields{"type": basicCall})
	p.use(p.read(call, groupAddress))
	granted := p.expect("Granted", byAlice)
	u.say("talk")
	p.hear(granted)
	p.send("Request", fields{"user": bob, "indicator": decimal(emergencyBit)})
	p.expect("Granted", byBob)
	call = call.with(fields{"type": emergencyCall, "changer": bob, "changed": secondsAgo(0)})
	p.send("ANNOUNCEMENT", call)
	u.await(fields{"state": "T1", "callType": "EMERGENCY_GROUP_CALL"})
	p.speak()
	p.freeFloor()
	p.send("EMERGENCY END", call.with(fields{"changed": secondsAgo(0)}))
	u.await(fields{"state": "T2", "callType": "BASIC_GROUP_CALL"})
}

func broadcastsAndAlerts(p *peer) {
	flags := []string{"--play", speechFile}
	if p.video {
		flags = append(flags, "--play", videoFile)
	}
	p.start(flags...)
	broadcastByUE(p)
	broadcastByPeer(p)
	alerts(p)
}

func alerts(p *peer) {
	u := p.ue
	own := fields{"group": fire, "originator": alice}
	u.say("alert")
	p.expect("ALERT", own)
	u.await(fields{"kind": "alert", "state": "E2"})
	p.send("ALERT ACK", own.with(fields{"sender": bob}))
	u.say("cancel")
	p.expect("ALERT CANCEL", own.with(fields{"sender": alice}))
	u.await(fields{"kind": "alert", "state": "E1"})
	p.send("ALERT CANCEL ACK", own.with(fields{"sender": bob}))

	other := fields{"group": fire, "originator": bob}
	p.send("ALERT", other.with(fields{"organization": "Brigade 7", "location": "north stairs"}))
	p.expect("ALERT ACK", other.with(fields{"sender": alice}))
	u.await(fields{"event": "receive ALERT", "alerts": bob})
	p.send("ALERT CANCEL", other.with(fields{"sender": bob}))
	p.expect("ALERT CANCEL ACK", other.with(fields{"sender": alice}))
	u.await(fields{"event": "receive CANCEL", "alerts": ""})
}

func broadcastByUE(p *peer) {
	u := p.ue
	u.say("call")
	call := p.expect("BROADCAST", fields{"type": broadcastCall, "originator": alice, "group": fire})
	p.use(p.read(call, groupAddress))
	u.await(fields{"state": "B2", "callID": call["id"]})
	granted := p.expect("Granted", byAlice)
	p.wantBit(granted, broadcastBit)
	p.hear(granted)
	p.expect("Release", byAlice)
	p.expect("BROADCAST END", fields{"id": call["id"], "originator": alice, "group": fire})
	u.await(fields{"state": "B1"})

	var want [][]byte
	for frame := range slices.Chunk(speech(), speechFrame) {
		want = append(want, packSpeech(frame))
	}
	if got := p.payloads("audio"); !slices.EqualFunc(got, want, bytes.Equal) {
		p.t.Errorf("the %d packets of speech are not the file's %d frames", len(got), len(want))
	}
	if got := unpackVideo(p.payloads("video")); p.video && !slices.EqualFunc(got, video(), bytes.Equal) {
		p.t.Errorf("the %d units of video are not the file's %d", len(got), len(video()))
	}
}

func broadcastByPeer(p *peer) {
	u := p.ue
	p.use(ownSession(groupAddress))
	call := fields{"id": peerCallID, "type": broadcastCall, "originator": bob, "group": fire, "sdp": p.describe(p.sending)}
	p.send("BROADCAST", call)
	u.await(fields{"state": "B2", "callID": peerCallID, "originator": bob})
	p.send("Granted", fields{"user": bob, "priority": "0", "indicator": decimal(broadcastBit)})
	p.speak()
	p.freeFloor()
	p.send("BROADCAST END", call)
	u.await(fields{"event": "receive END", "state": "B1"})
}
