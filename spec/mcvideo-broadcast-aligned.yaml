# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-broadcast-aligned
title: MCVideo off-network broadcast group call, aligned with MCPTT Release 18
extends: mcvideo-broadcast
proposal: true

notes:
  - This is the shall project's proposal, not 3GPP's text. It is TS 24.281 V18.4.0 with the corrections that TS 24.379 10.3 has in Release 18.
  - Clauses 9.4.2.4.12 to 9.4.2.4.14 are ours, numbered after their MCPTT counterparts.

machines:
  ue:
    effects:
      notify user: {title: tell the user of an incoming call, with: [originator]}
    unhandled:
      receive: 9.4.2.4.14.1
      user: 9.4.2.4.14.2
      expiry: 9.4.2.4.14.3
    replace:
      - clause: 9.4.2.4.1
        title: user starts a broadcast
        in: B1
        upon: user initiate
        shall:
          - make sdp
          - draw callID
          - store originator = self
          - store callType = BROADCAST_GROUP_CALL
          - generate BROADCAST:
              callID: callID
              callType: callType
              originator: originator
              groupID: groupID
              sdp: sdp
          - set priority
          - start originating floor
          - send BROADCAST
          - establish media
          - start TFB2
          - start TFB1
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
          - notify user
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
          - start terminating floor
          - start TFB1
        enter: B2

      - clause: 9.4.2.4.4
        title: user rejects the call
        in: B3
        upon: user reject
        shall:
          - stop TFB3
          - start TFB1
        enter: B4

      - clause: 9.4.2.4.5
        title: user does not answer
        in: B3
        upon: expiry TFB3
        shall:
          - start TFB1
        enter: B4

      - clause: 9.4.2.4.7
        title: originator ends the call
        in: B2
        upon: user release
        if: originating
        shall:
          - release media
          - generate END:
              callID: callID
              originator: originator
              groupID: groupID
          - send END
          - stop TFB2
          - stop TFB1
          - clear callID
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
          - stop TFB1
          - clear callID
          - stop floor
        enter: B1

      - clause: 9.4.2.4.11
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

      - clause: 9.4.2.4.11
        case: originating
        title: the call reaches its maximum duration
        in: B2
        upon: expiry TFB1
        if: originating
        shall:
          - release media
          - generate END:
              callID: callID
              originator: originator
              groupID: groupID
          - send END
          - stop TFB2
          - clear callID
          - stop floor
        enter: B1

    rules:
      - clause: 9.4.2.4.12
        title: the call is announced again
        note: The clause names no role, so it applies to the originating UE too.
        in: B2
        upon: receive BROADCAST
        if: BROADCAST.callID == callID
        shall:
          - restart TFB1
        enter: B2

      - clause: 9.4.2.4.13
        title: call ends before the user answers
        in: B3
        upon: receive END
        if: END.callID == callID
        shall:
          - clear callID
          - stop TFB3
        enter: B1

worlds:
  ideal:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
  lossy:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
  reordering:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      no-ghost-call:
        reason: A UE in B1 forgets an END, so a late BROADCAST of that call starts media (9.4.2.4.2).
        by: [9.4.2.4.2, 9.4.2.4.3]
  echo:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      bounded-duration:
        reason: The originator's own BROADCAST restarts its TFB1 (9.4.2.4.12).
        by: [9.4.2.4.12]
      no-self-join:
        reason: Back in B1, the originator takes its own BROADCAST for a new call (9.4.2.4.2).
        by: [9.4.2.4.2]
  collision:
    expect:
      single-transmitter:
        reason: Two UEs that start together can draw the same identifier.
        by: [9.4.2.4.1]
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [9.4.2.4.1]
      idle-is-clean:
        reason: Another call's END sends the originator to B1 with TFB2 running (9.4.2.4.8).
        by: [9.4.2.4.8]
      bounded-duration:
        reason: Another call's BROADCAST restarts the originator's TFB1 (9.4.2.4.12).
        by: [9.4.2.4.12]
      ended-by-originator:
        reason: An END is matched by call identifier alone (9.4.2.4.8 and .13).
        by: [9.4.2.4.8]

harmless:
  "9.4.2.4.2 (ask the user): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
  "9.4.2.4.2 (join at once): delete store groupID = BROADCAST.groupID": The machine gets only its own group's messages, so this stores what is there already.
