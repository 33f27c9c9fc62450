# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-broadcast
title: MCVideo off-network broadcast group call, as published
source: {document: 3GPP TS 24.281, version: V18.4.0, clause: "9.4"}
borrows: mcptt-broadcast # its observers and properties

notes:
  - The table is model-transcribed, and audited against V18.4.0 by shall audit.
  - The published clause has, step for step, the rules of the pCR to v0.1.0 that drafted it, and so its faults. It has none of the corrections of TS 24.379 10.3.
  - A UE runs one machine for each group, and the machine gets only that group's messages.
  - The originating UE is the one that started this call at its own user's request.
  - Starting a running timer restarts it. Stopping or releasing what is not held does nothing.
  - No step stores the group ID before the first BROADCAST uses it, so it starts as the configured group.
  - The timers are from annex B.3.3. That has TFB1 start with the call, for no one role, but no step starts it at the originator. The table follows the steps.
  - The clause has no error handling. Whatever it does not handle is ignored.
  - The effects say "floor" where the text says "transmission control", so that the two services compare.
  - The layouts are from 17.1.18 and 17.1.19, and the codes from 17.2.2 and 17.2.11. The first octet is the carrier of TS 24.379 15.1.22.

synonyms:
  - [MCVideo, MCPTT]
  - [transmission control, floor control]
  - [transmission participant, floor participant]
  - [calls as, callas] # a slip in the text

types:
  CallType:
    BROADCAST_GROUP_CALL: 2
    BASIC_GROUP_CALL: 1
    EMERGENCY_GROUP_CALL: 3
    IMMINENT_PERIL_GROUP_CALL: 4
    PRIVATE_CALL: 5
    OTHER_PRIVATE_CALL: 6 # a video push; named so that the two services compare

messages:
  BROADCAST:
    title: GROUP CALL BROADCAST
    header: "16 86"
    fields:
      callID: {type: token, wire: V 2}
      callType: {type: CallType, wire: V 1}
      originator: {type: identity, wire: LV-E}
      groupID: {type: text, wire: LV-E}
      sdp: {type: opaque, wire: LV-E}
  END:
    title: GROUP CALL BROADCAST END
    header: "16 87"
    fields:
      callID: {type: token, wire: V 2}
      groupID: {type: text, wire: LV-E}
      originator: {type: identity, wire: LV-E}

machines:
  ue:
    title: Broadcast group call control
    phrases: [MCVideo client, UE]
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
        phrases: "[terminating] MCVideo user acknowledgement [upon terminating call request reception]"
      group: {type: text, title: the group that this machine serves, default: "sip:fire@example.org"}
    stored:
      callID: {type: token, title: call identifier, phrases: "call identifier [of call]"}
      callType: {type: CallType, title: current call type, phrases: "[received] [current] call type"}
      originator: {type: identity, title: originating user ID, phrases: "originating MCVideo user ID [of call]"}
      groupID: {type: text, title: group ID, initial: group, phrases: "MCVideo group ID [of call]"}
      sdp: {type: opaque, title: SDP body, phrases: "SDP [body] [of call]"}
    flags:
      originating:
        title: this UE started the call
        from: user initiate
        until: B1
        phrases:
          - originating (UE|MCVideo client|[MCVideo] user)
          - "!terminating (UE|MCVideo client|[MCVideo] user)"
    inputs:
      initiate: {title: start a broadcast, counted: true, phrases: initiate broadcast group call}
      accept: {title: accept the incoming broadcast, phrases: "accept [incoming] broadcast group call"}
      reject: {title: reject the incoming broadcast, phrases: "reject [incoming] broadcast group call"}
      release: {title: leave or end the broadcast, phrases: "release [in-progress] broadcast group call"}
    effects:
      set priority:
        title: use the per-packet priority of broadcasts
        phrases: set ProSe per-packet priority to value (for|corresponding to) MCVideo off-network broadcast (call|calls)
      establish media:
        title: set up the media session
        with: [sdp]
        phrases: establish media session based on stored SDP body [of call]
      release media: {title: tear down the media session, phrases: release media session}
      start originating floor:
        title: start transmission control as the one who transmits
        phrases: start transmission control as originating transmission participant
      start terminating floor:
        title: start transmission control as one who listens
        phrases: start transmission control as terminating transmission participant
      stop floor: {title: stop transmission control, phrases: "stop transmission control [if running]"}
      notify user:
        title: tell the user of an incoming call; no step does
        with: [originator]
        phrases: notify [MCVideo] user
    rules:
      - clause: 9.4.2.4.1
        title: user starts a broadcast
        in: B1
        upon: user initiate
        shall:
          - make sdp # see clause 9.3.1.1.2
          - draw callID
          - store originator = self
          - store callType = BROADCAST_GROUP_CALL
          - generate BROADCAST: # see clause 17.1.18
              callID: callID
              callType: callType
              originator: originator
              groupID: groupID
              sdp: sdp
          - set priority # see TS 24.483
          - start originating floor # see clause a.b in TS 24.581
          - send BROADCAST # see clause 9.3.1.1.1
          - establish media
          - start TFB2
        enter: B2

      - clause: 9.4.2.4.2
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
        enter: B3

      - clause: 9.4.2.4.2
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
          - start terminating floor # see clause a.b in TS 24.581
          - start TFB1
        enter: B2

      - clause: 9.4.2.4.3
        title: user accepts the call
        in: B3
        upon: user accept
        shall:
          - establish media
          - start terminating floor # see clause a.b in TS 24.581
          - stop TFB3
          - start TFB1
        enter: B2

      - clause: 9.4.2.4.4
        title: user rejects the call
        in: B3
        upon: user reject
        shall:
          - stop TFB3
        enter: B4

      - clause: 9.4.2.4.5
        title: user does not answer
        in: B3
        upon: expiry TFB3
        enter: B4

      - clause: 9.4.2.4.6
        title: listener leaves the call
        in: B2
        upon: user release
        if: "!originating"
        shall:
          - release media
          - stop floor
        enter: B4

      - clause: 9.4.2.4.7
        title: originator ends the call
        in: B2
        upon: user release
        if: originating
        shall:
          - release media
          - generate END: # see clause 17.1.19
              callID: callID
              originator: originator
              groupID: groupID
          - send END # see clause 9.3.1.1.1
          - stop TFB2
          - stop floor
        enter: B1

      - clause: 9.4.2.4.8
        title: the end of the call arrives
        note: The clause names no role, so it applies to the originating UE too.
        in: [B2, B4]
        upon: receive END
        if: END.callID == callID
        shall:
          - release media
          - stop floor
        enter: B1

      - clause: 9.4.2.4.9
        title: the announcement is repeated
        note: Only the heading names the originating UE, so the rule applies wherever TFB2 runs.
        in: B2
        upon: expiry TFB2
        shall:
          - generate BROADCAST: # see clause 17.1.18
              callID: callID
              callType: callType
              originator: originator
              groupID: groupID
              sdp: sdp
          - send BROADCAST # see clause 9.3.1.1.1
          - restart TFB2
        enter: B2

      - clause: 9.4.2.4.10
        title: an ignored call is announced again
        in: B4
        upon: receive BROADCAST
        if: BROADCAST.callID == callID
        shall:
          - restart TFB1
        enter: B4

      - clause: 9.4.2.4.11
        title: the call times out
        in: [B2, B4]
        upon: expiry TFB1
        shall:
          - release media
          - clear callID
          - stop floor
        enter: B1

worlds:
  ideal:
    meaning: The network delays messages but keeps each sender's order. Call identifiers never repeat, and a UE does not hear itself.
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      call-id-cleared:
        reason: 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      idle-is-clean:
        reason: 9.4.2.4.8 enters B1 without stopping TFB1.
        by: [9.4.2.4.7, 9.4.2.4.8, 9.4.2.4.11]
      never-stranded:
        reason: 9.4.2.4.4 and .5 enter B4 without starting TFB1.
        by: [9.4.2.4.4, 9.4.2.4.5]
      bounded-duration:
        reason: 9.4.2.4.1 does not start TFB1.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: Nothing handles END in B3, so the user can accept a call that is over.
        by: [9.4.2.4.3]
      returns-to-idle: Follows from bounded-duration and never-stranded. No timer ends the originator's call, or the wait in B4.
      user-is-told:
        reason: 9.4.2.4.2 enters B3 with no step that notifies the user.
        by: [9.4.2.4.2]
      listener-stays:
        reason: Nothing handles BROADCAST in B2, so a listener's TFB1 runs out in a long call.
        by: ["no rule for receive BROADCAST"]
      timeout-is-announced:
        reason: Follows from idle-is-clean. A TFB1 left from an earlier call ends the UE's own, and 9.4.2.4.11 sends no END.
        by: [9.4.2.4.11]
      no-deadlock: Follows from never-stranded. A UE waits in B4 for an END that it has missed.
  lossy:
    meaning: As ideal, and any receiver may miss any message.
    network: [loss]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      call-id-cleared:
        reason: 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      idle-is-clean:
        reason: 9.4.2.4.8 enters B1 without stopping TFB1.
        by: [9.4.2.4.7, 9.4.2.4.8, 9.4.2.4.11]
      never-stranded:
        reason: 9.4.2.4.4 and .5 enter B4 without starting TFB1.
        by: [9.4.2.4.4, 9.4.2.4.5]
      bounded-duration:
        reason: 9.4.2.4.1 does not start TFB1.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: Nothing handles END in B3, so the user can accept a call that is over.
        by: [9.4.2.4.3]
      returns-to-idle: Follows from bounded-duration and never-stranded. No timer ends the originator's call, or the wait in B4.
      user-is-told:
        reason: 9.4.2.4.2 enters B3 with no step that notifies the user.
        by: [9.4.2.4.2]
      listener-stays:
        reason: Nothing handles BROADCAST in B2, so a listener's TFB1 runs out in a long call.
        by: ["no rule for receive BROADCAST"]
      timeout-is-announced:
        reason: Follows from idle-is-clean. A TFB1 left from an earlier call ends the UE's own, and 9.4.2.4.11 sends no END.
        by: [9.4.2.4.11]
      no-deadlock: Follows from never-stranded. A UE waits in B4 for an END that it has missed.
  reordering:
    meaning: As lossy, and messages may be duplicated or overtake each other.
    network: [loss, duplication, reordering]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      call-id-cleared:
        reason: 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      idle-is-clean:
        reason: 9.4.2.4.8 enters B1 without stopping TFB1.
        by: [9.4.2.4.7, 9.4.2.4.8, 9.4.2.4.11]
      never-stranded:
        reason: 9.4.2.4.4 and .5 enter B4 without starting TFB1.
        by: [9.4.2.4.4, 9.4.2.4.5]
      bounded-duration:
        reason: 9.4.2.4.1 does not start TFB1.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: A late BROADCAST of an ended call starts media (9.4.2.4.2), and nothing handles END in B3.
        by: [9.4.2.4.2, 9.4.2.4.3]
      returns-to-idle: Follows from bounded-duration and never-stranded. No timer ends the originator's call, or the wait in B4.
      user-is-told:
        reason: 9.4.2.4.2 enters B3 with no step that notifies the user.
        by: [9.4.2.4.2]
      listener-stays:
        reason: Nothing handles BROADCAST in B2, so a listener's TFB1 runs out in a long call.
        by: ["no rule for receive BROADCAST"]
      timeout-is-announced:
        reason: Follows from idle-is-clean. A TFB1 left from an earlier call ends the UE's own, and 9.4.2.4.11 sends no END.
        by: [9.4.2.4.11]
      no-deadlock: Follows from never-stranded. A UE waits in B4 for an END that it has missed.
      no-self-join:
        reason: A TFB2 left running by 9.4.2.4.11 makes a listener repeat another's BROADCAST, which that originator then joins.
        by: [9.4.2.4.2]
  echo:
    meaning: As ideal, but a UE hears its own messages, as multicast loopback makes it.
    network: [echo]
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      call-id-cleared:
        reason: 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      idle-is-clean:
        reason: 9.4.2.4.8 enters B1 without stopping TFB1.
        by: [9.4.2.4.7, 9.4.2.4.8, 9.4.2.4.11]
      never-stranded:
        reason: 9.4.2.4.4 and .5 enter B4 without starting TFB1.
        by: [9.4.2.4.4, 9.4.2.4.5]
      bounded-duration:
        reason: 9.4.2.4.1 does not start TFB1.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: Nothing handles END in B3, so the user can accept a call that is over.
        by: [9.4.2.4.3]
      returns-to-idle: Follows from bounded-duration and never-stranded. No timer ends the originator's call, or the wait in B4.
      user-is-told:
        reason: 9.4.2.4.2 enters B3 with no step that notifies the user.
        by: [9.4.2.4.2]
      listener-stays:
        reason: Nothing handles BROADCAST in B2, so a listener's TFB1 runs out in a long call.
        by: ["no rule for receive BROADCAST"]
      timeout-is-announced:
        reason: Follows from idle-is-clean. A TFB1 left from an earlier call ends the UE's own, and 9.4.2.4.11 sends no END.
        by: [9.4.2.4.11]
      no-deadlock: Follows from never-stranded. A UE waits in B4 for an END that it has missed.
      no-self-join:
        reason: Back in B1, the originator takes its own BROADCAST for a new call (9.4.2.4.2).
        by: [9.4.2.4.2]
  collision:
    meaning: As ideal, but two calls may draw the same identifier.
    network: [collision]
    expect:
      single-transmitter:
        reason: Two UEs that start together can draw the same identifier.
        by: [9.4.2.4.1]
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      call-id-cleared:
        reason: 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      idle-is-clean:
        reason: 9.4.2.4.8 enters B1 without stopping TFB1.
        by: [9.4.2.4.7, 9.4.2.4.8, 9.4.2.4.11]
      never-stranded:
        reason: 9.4.2.4.4 and .5 enter B4 without starting TFB1.
        by: [9.4.2.4.4, 9.4.2.4.5]
      bounded-duration:
        reason: 9.4.2.4.1 does not start TFB1.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: Nothing handles END in B3, so the user can accept a call that is over.
        by: [9.4.2.4.3]
      returns-to-idle: Follows from bounded-duration and never-stranded. No timer ends the originator's call, or the wait in B4.
      user-is-told:
        reason: 9.4.2.4.2 enters B3 with no step that notifies the user.
        by: [9.4.2.4.2]
      listener-stays:
        reason: Nothing handles BROADCAST in B2, so a listener's TFB1 runs out in a long call.
        by: ["no rule for receive BROADCAST"]
      timeout-is-announced:
        reason: Follows from idle-is-clean. A TFB1 left from an earlier call ends the UE's own, and 9.4.2.4.11 sends no END.
        by: [9.4.2.4.11]
      no-deadlock: Follows from never-stranded. A UE waits in B4 for an END that it has missed.
      ended-by-originator:
        reason: An END is matched by call identifier alone (9.4.2.4.8).
        by: [9.4.2.4.8]

harmless:
  "9.4.2.4.2 (ask the user): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
  "9.4.2.4.2 (join at once): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
