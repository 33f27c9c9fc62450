# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-broadcast
title: MCPTT off-network broadcast group call
source: {document: 3GPP TS 24.379, version: Release 18, clause: "10.3"}

notes:
  - The table is model-transcribed, and audited against V18.5.0 by shall audit.
  - A UE runs one machine for each group, and the machine gets only that group's messages.
  - The originating UE is the one that started this call at its own user's request.
  - Starting a running timer restarts it. Stopping or releasing what is not held does nothing.
  - No step stores the group ID before the first BROADCAST uses it, so it starts as the configured group.
  - The timers are from annex B.3.3, the layouts from 15.1.20 and 15.1.21, and the codes from 15.2.2 and 15.2.11.
  - A receiver stores any call type that 15.2.11 lists. A reserved one discards the message (15.2.1).

synonyms:
  - [MCPTT, MCVideo]
  - [floor control, transmission control]
  - [floor participant, transmission participant]
  - [calls as, callas] # a slip in TS 24.281

types:
  CallType:
    BROADCAST_GROUP_CALL: 2
    BASIC_GROUP_CALL: 1
    EMERGENCY_GROUP_CALL: 3
    IMMINENT_PERIL_GROUP_CALL: 4
    PRIVATE_CALL: 5
    OTHER_PRIVATE_CALL: 6 # an emergency one; named so that the two services compare

messages:
  BROADCAST:
    title: GROUP CALL BROADCAST
    header: "06"
    fields:
      callID: {type: token, wire: V 2}
      callType: {type: CallType, wire: V 1}
      originator: {type: identity, wire: LV-E}
      groupID: {type: text, wire: LV-E}
      sdp: {type: opaque, wire: LV-E}
  END:
    title: GROUP CALL BROADCAST END
    header: "07"
    fields:
      callID: {type: token, wire: V 2}
      groupID: {type: text, wire: LV-E}
      originator: {type: identity, wire: LV-E}

machines:
  ue:
    title: Broadcast group call control
    phrases: [MCPTT client, UE]
    states:
      B1:
        title: start-stop
        phrases: call identifier IE not matching any in-progress broadcast group call # true of every message here
      B2: in-progress broadcast group call
      B3: pending user action
      B4: ignoring same call ID
    timers:
      TFB1: {purpose: max duration, default: 300s, maximum: 600s, setting: OffNetwork/Timers/TFB1}
      TFB2: {purpose: broadcast retransmission, default: 3s, maximum: 10s, setting: OffNetwork/Timers/TFB2}
      TFB3: {purpose: waiting for the user, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFB3}
    config:
      ackRequired:
        type: bool
        title: the user must accept an incoming call
        phrases: "[terminating] MCPTT user acknowledgement [upon terminating call request reception]"
      group: {type: text, title: the group that this machine serves, default: "sip:fire@example.org"}
    stored:
      callID: {type: token, title: call identifier, phrases: "call identifier [of call]"}
      callType: {type: CallType, title: current call type, phrases: "[received] [current] call type"}
      originator: {type: identity, title: originating user ID, phrases: "originating MCPTT user ID [of call]"}
      groupID: {type: text, title: group ID, initial: group, phrases: "MCPTT group ID [of call]"}
      sdp: {type: opaque, title: SDP body, phrases: "SDP [body] [of call]"}
    flags:
      originating:
        title: this UE started the call
        from: user initiate
        until: B1
        phrases:
          - originating (UE|MCPTT client|[MCPTT] user)
          - "!terminating (UE|MCPTT client|[MCPTT] user)"
    inputs:
      initiate: {title: start a broadcast, counted: true, phrases: initiate broadcast group call}
      accept: {title: accept the incoming broadcast, phrases: "accept [incoming] broadcast group call"}
      reject: {title: reject the incoming broadcast, phrases: "reject [incoming] broadcast group call"}
      release: {title: leave or end the broadcast, phrases: "release [in-progress] broadcast group call"}
    effects:
      set priority:
        title: use the per-packet priority of broadcasts
        phrases: set ProSe per-packet priority to value (for|corresponding to) MCPTT off-network broadcast (call|calls)
      establish media:
        title: set up the media session
        with: [sdp]
        phrases: establish media session based on stored SDP body [of call]
      release media: {title: tear down the media session, phrases: release media session}
      start originating floor:
        title: start floor control as the one who transmits
        phrases: start floor control as originating floor participant
      start terminating floor:
        title: start floor control as one who listens
        phrases: start floor control as terminating floor participant
      stop floor: {title: stop floor control, phrases: "stop floor control [if running]"}
      notify user: {title: tell the user of an incoming call, with: [originator], phrases: "notify [MCPTT] user"}
    unhandled:
      receive: 10.3.2.4.14.1
      user: 10.3.2.4.14.2
      expiry: 10.3.2.4.14.3
    rules:
      - clause: 10.3.2.4.1
        title: user starts a broadcast
        in: B1
        upon: user initiate
        shall:
          - make sdp # see clause 10.2.1.1.2
          - draw callID
          - store originator = self
          - store callType = BROADCAST_GROUP_CALL
          - generate BROADCAST: # see clause 15.1.20
              callID: callID
              callType: callType
              originator: originator
              groupID: groupID
              sdp: sdp
          - set priority # see TS 24.483
          - start originating floor # see clause 7.2 in TS 24.380
          - send BROADCAST # see clause 10.2.1.1.1
          - establish media
          - start TFB2
          - start TFB1
        enter: B2

      - clause: 10.3.2.4.2
        case: ask the user
        title: a broadcast arrives and the user must accept it
        note: A UE in B1 has no call in progress, so every identifier counts as new.
        in: B1
        upon: receive BROADCAST
        if: ackRequired
        shall:
          - store callID = BROADCAST.callID
          - store callType = BROADCAST.callType
          - store sdp = BROADCAST.sdp
          - store originator = BROADCAST.originator
          - store groupID = BROADCAST.groupID
          - start TFB3
          - notify user
        enter: B3

      - clause: 10.3.2.4.2
        case: join at once
        title: a broadcast arrives and the UE joins it
        in: B1
        upon: receive BROADCAST
        if: "!ackRequired"
        shall:
          - store callID = BROADCAST.callID
          - store callType = BROADCAST.callType
          - store sdp = BROADCAST.sdp
          - store originator = BROADCAST.originator
          - store groupID = BROADCAST.groupID
          - establish media
          - start terminating floor # see clause 7.2 in TS 24.380
          - start TFB1
        enter: B2

      - clause: 10.3.2.4.3
        title: user accepts the call
        in: B3
        upon: user accept
        shall:
          - establish media
          - start terminating floor # see clause 7.2 in TS 24.380
          - stop TFB3
          - start TFB1
        enter: B2

      - clause: 10.3.2.4.4
        title: user rejects the call
        in: B3
        upon: user reject
        shall:
          - stop TFB3
          - start TFB1
        enter: B4

      - clause: 10.3.2.4.5
        title: user does not answer
        in: B3
        upon: expiry TFB3
        shall:
          - start TFB1
        enter: B4

      - clause: 10.3.2.4.6
        title: listener leaves the call
        in: B2
        upon: user release
        if: "!originating"
        shall:
          - release media
          - stop floor
        enter: B4

      - clause: 10.3.2.4.7
        title: originator ends the call
        in: B2
        upon: user release
        if: originating
        shall:
          - release media
          - generate END: # see clause 15.1.21
              callID: callID
              originator: originator
              groupID: groupID
          - send END # see clause 10.2.1.1.1
          - stop TFB2
          - stop TFB1
          - clear callID
          - stop floor
        enter: B1

      - clause: 10.3.2.4.8
        title: the end of the call arrives
        note: The clause names no role, so it applies to the originating UE too.
        in: [B2, B4]
        upon: receive END
        if: END.callID == callID
        shall:
          - release media
          - stop TFB1
          - clear callID
          - stop floor
        enter: B1

      - clause: 10.3.2.4.9
        title: the announcement is repeated
        note: Only the heading names the originating UE, so the rule applies wherever TFB2 runs.
        in: B2
        upon: expiry TFB2
        shall:
          - generate BROADCAST: # see clause 15.1.20
              callID: callID
              callType: callType
              originator: originator
              groupID: groupID
              sdp: sdp
          - send BROADCAST # see clause 10.2.1.1.1
          - restart TFB2
        enter: B2

      - clause: 10.3.2.4.10
        title: an ignored call is announced again
        in: B4
        upon: receive BROADCAST
        if: BROADCAST.callID == callID
        shall:
          - restart TFB1
        enter: B4

      - clause: 10.3.2.4.11
        case: terminating
        title: a listener times out
        in: [B2, B4]
        upon: expiry TFB1
        if: "!originating"
        shall:
          - release media
          - clear callID
          - stop floor
        enter: B1

      - clause: 10.3.2.4.11
        case: originating
        title: the call reaches its maximum duration
        in: B2
        upon: expiry TFB1
        if: originating
        shall:
          - release media
          - generate END: # see clause 15.1.21
              callID: callID
              originator: originator
              groupID: groupID
          - send END # see clause 10.2.1.1.1
          - stop TFB2
          - clear callID
          - stop floor
        enter: B1

      - clause: 10.3.2.4.12
        title: the call is announced again
        note: The clause names no role, so it applies to the originating UE too.
        in: B2
        upon: receive BROADCAST
        if: BROADCAST.callID == callID
        shall:
          - restart TFB1
        enter: B2

      - clause: 10.3.2.4.13
        title: call ends before the user answers
        in: B3
        upon: receive END
        if: END.callID == callID
        shall:
          - clear callID
          - stop TFB3
        enter: B1

observers:
  media:
    title: a media session exists
    type: bool
    updates:
      - {when: establish media, do: store media = true}
      - {when: release media, do: clear media}
  transmitting:
    title: floor control runs in the originating role
    type: bool
    updates:
      - {when: start originating floor, do: store transmitting = true}
      - {when: stop floor, do: clear transmitting}
  listening:
    title: floor control runs in the terminating role
    type: bool
    updates:
      - {when: start terminating floor, do: store listening = true}
      - {when: stop floor, do: clear listening}
  ended:
    title: the calls whose END has reached this UE
    type: set of token
    updates:
      - {when: receive END, do: add END.callID to ended}

properties:
  single-transmitter:
    meaning: Only a UE that initiated its call transmits, and no two UEs that store the same call identifier both do.
    always:
      - all(u, ue, implies(u.transmitting, u.originating))
      - all(a, ue, all(b, ue, implies(a != b && a.transmitting && b.transmitting, a.callID != b.callID)))
  single-transmitter-per-group:
    meaning: At most one UE of the group transmits.
    always: count(u, ue, u.transmitting) <= 1
  call-id-cleared:
    meaning: A UE in B1 stores no call identifier.
    always: all(u, ue, implies(u.state == B1, !has(u.callID)))
  idle-is-clean:
    meaning: A UE in B1 has no running timer, no media session and no floor control.
    always:
      - all(u, ue, implies(u.state == B1, !u.running(TFB1) && !u.running(TFB2) && !u.running(TFB3)))
      - all(u, ue, implies(u.state == B1, !u.media && !u.transmitting && !u.listening))
  never-stranded:
    meaning: A terminating UE outside B1 has a timer running that leads it back to B1.
    always:
      - all(u, ue, implies(u.state == B3, u.running(TFB3)))
      - all(u, ue, implies((u.state == B2 || u.state == B4) && !u.originating, u.running(TFB1)))
      - when: after expiry TFB3
        that: state != B3
      - when: after expiry TFB1
        that: state == B1 || state == B3 || originating
  bounded-duration:
    meaning: A transmitting UE has TFB1 running, and nothing restarts it.
    always:
      - all(u, ue, implies(u.transmitting, u.running(TFB1)))
      - when: start TFB1
        that: "!old(transmitting)"
  no-ghost-call:
    meaning: A UE never sets up media for a call whose END has already reached it, handled or not.
    always:
      - when: establish media
        that: "!contains(ended, callID)"
  no-self-join:
    meaning: A UE never becomes a terminating party of its own call.
    always: all(u, ue, implies(u.state != B1 && !u.originating, u.originator != u))
  ended-by-originator:
    meaning: An END ends a UE's call only if it names that call's originator.
    always:
      - when: after receive END
        that: implies(old(state) != B1 && state == B1, END.originator == old(originator))
  returns-to-idle:
    meaning: Once users and senders go quiet, every UE is back in B1.
    eventually: all(u, ue, u.state == B1)
    quiet: [user, expiry TFB2]
  broadcast-is-heard:
    meaning: One UE can transmit while another listens to that call.
    sometimes: some(a, ue, some(b, ue, a.transmitting && b.listening && b.media && same(a.callID, b.callID)))
  # The rest say what the call is for, so that a mutant of the rules cannot pass unnoticed.
  media-follows-state:
    meaning: Media and floor control exist exactly in B2, and in the UE's own role.
    always:
      - all(u, ue, u.media == (u.state == B2))
      - all(u, ue, u.transmitting == (u.state == B2 && u.originating))
      - all(u, ue, u.listening == (u.state == B2 && !u.originating))
  call-is-described:
    meaning: What a UE stores of a call, and what it sends, describe one call completely.
    always:
      - all(u, ue, implies(u.state != B1, has(u.callID) && has(u.callType) && u.groupID == u.group && author(u.sdp) == u.originator))
      - all(u, ue, implies(u.originating, u.originator == u))
      - when: send BROADCAST
        that: same(BROADCAST.callID, callID) && BROADCAST.originator == originator && BROADCAST.groupID == group
      - when: send BROADCAST
        that: BROADCAST.callType == BROADCAST_GROUP_CALL && author(BROADCAST.sdp) == originator
      - when: send END
        that: same(END.callID, callID) && END.originator == self && END.groupID == group
  call-is-announced:
    meaning: A call is announced when it starts, with its priority, and again at each TFB2. Its release is announced too.
    always:
      - all(u, ue, implies(u.transmitting, u.running(TFB2)))
      - when: after user initiate
        that: did("set priority") && did("send BROADCAST")
      - when: after expiry TFB2
        that: implies(old(transmitting), did("send BROADCAST") && transmitting)
      - when: after user release
        that: did("send END") == old(originating)
  user-is-obeyed:
    meaning: The user can start, accept, reject and leave a call, and each does what it says.
    always:
      - all(u, ue, u.can("initiate") == (u.state == B1) && u.can("release") == (u.state == B2))
      - all(u, ue, u.can("accept") == (u.state == B3) && u.can("reject") == (u.state == B3))
      - when: after user initiate
        that: transmitting
      - when: after user accept
        that: listening
      - when: after user reject
        that: state == B4
      - when: after user release
        that: implies(old(originating), state == B1) && implies(!old(originating), state == B4)
  new-call-is-offered:
    meaning: An idle UE joins another's live call, or waits for its user if configured to. Unanswered, it ignores the call.
    always:
      - when: after receive BROADCAST
        that: implies(old(state) == B1 && BROADCAST.originator != self && !contains(ended, BROADCAST.callID), state != B1)
      - when: after receive BROADCAST
        that: implies(old(state) == B1 && state != B1, implies(ackRequired, state == B3) && implies(!ackRequired, listening))
      - when: after expiry TFB3
        that: state == B4
  only-its-call-matters:
    meaning: No announcement moves a UE that is in a call. The END of its call releases it, and no other END does.
    always:
      - when: after receive BROADCAST
        that: implies(old(state) != B1, state == old(state) && implies(BROADCAST.callID != callID, !did("start TFB1")))
      - when: after receive END
        that: implies(END.callID != old(callID), state == old(state))
      - when: after receive END
        that: implies((old(state) == B2 || old(state) == B4) && same(END.callID, old(callID)), state == B1)
  ignored-call-stays-ignored:
    meaning: Each repeat of a call that a UE ignores restarts TFB1, so the call is not offered again.
    always:
      - when: after receive BROADCAST
        that: implies(old(state) == B4 && same(BROADCAST.callID, callID), did("start TFB1"))
  timers-do-their-job:
    meaning: TFB3 runs only while the user is asked. Joining starts TFB1, whose expiry forgets the call. Releasing a call stops TFB2.
    always:
      - all(u, ue, u.running(TFB3) == (u.state == B3))
      - all(u, ue, implies(u.listening, u.running(TFB1)))
      - when: after expiry TFB1
        that: implies(old(state) == B2 || old(state) == B4, state == B1 && !has(callID))
      - when: after user release
        that: implies(old(originating), !running(TFB2))
  user-is-told:
    meaning: A UE that waits for its user has told the user of the call.
    always:
      - when: after receive BROADCAST
        that: implies(old(state) == B1 && state == B3, did("notify user"))
  listener-stays:
    meaning: Each repeat of the call restarts a listener's TFB1, so it is not cut off while the call goes on.
    always:
      - when: after receive BROADCAST
        that: implies(old(listening) && same(BROADCAST.callID, callID), did("start TFB1"))
  timeout-is-announced:
    meaning: When TFB1 ends a call at its originator, END goes out.
    always:
      - when: after expiry TFB1
        that: did("send END") == old(originating)

worlds:
  ideal:
    meaning: The network delays messages but keeps each sender's order. Call identifiers never repeat, and a UE does not hear itself.
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
  lossy:
    meaning: As ideal, and any receiver may miss any message.
    network: [loss]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
  reordering:
    meaning: As lossy, and messages may be duplicated or overtake each other.
    network: [loss, duplication, reordering]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
      no-ghost-call:
        reason: A UE in B1 forgets an END, so a late BROADCAST of that call starts media (10.3.2.4.2).
        by: [10.3.2.4.2, 10.3.2.4.3]
  echo:
    meaning: As ideal, but a UE hears its own messages, as multicast loopback makes it.
    network: [echo]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
      bounded-duration:
        reason: The originator's own BROADCAST restarts its TFB1 (10.3.2.4.12).
        by: [10.3.2.4.12]
      no-self-join:
        reason: Back in B1, the originator takes its own BROADCAST for a new call (10.3.2.4.2).
        by: [10.3.2.4.2]
  collision:
    meaning: As ideal, but two calls may draw the same identifier.
    network: [collision]
    expect:
      single-transmitter:
        reason: Two UEs that start together can draw the same identifier.
        by: [10.3.2.4.1]
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
      idle-is-clean:
        reason: Another call's END sends the originator to B1 with TFB2 running (10.3.2.4.8).
        by: [10.3.2.4.8]
      bounded-duration:
        reason: Another call's BROADCAST restarts the originator's TFB1 (10.3.2.4.12).
        by: [10.3.2.4.12]
      ended-by-originator:
        reason: An END is matched by call identifier alone (10.3.2.4.8 and .13).
        by: [10.3.2.4.8]

harmless:
  "10.3.2.4.2 (ask the user): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
  "10.3.2.4.2 (join at once): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
