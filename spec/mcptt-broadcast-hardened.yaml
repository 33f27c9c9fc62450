# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-broadcast-hardened
title: MCPTT off-network broadcast group call, hardened against echo, reordering and collision
extends: mcptt-broadcast
proposal: true

notes:
  - This is the shall project's proposal, not 3GPP's text. It changes nothing on the wire. Clause 10.3.2.4.15 is ours.
  - A UE remembers the last END that it heard, also in B1. That record is apart from the stored call identifier, which is still cleared.
  - One record covers one ended call. Where announcements of several ended calls can be in flight, a UE needs a record for each.
  - If the same user's next call draws the same identifier (1 in 65,536), a UE that holds the record misses that call.

machines:
  ue:
    stored:
      endedID: {type: token, title: call identifier in the last END heard}
      endedBy: {type: identity, title: originating user ID in the last END heard}
    replace:
      - clause: 10.3.2.4.2
        case: ask the user
        title: a broadcast arrives and the user must accept it
        note: Changed to pass over the UE's own announcements, and those of the call that ended last.
        in: B1
        upon: receive BROADCAST
        if: >-
          ackRequired && BROADCAST.originator != self &&
          (BROADCAST.callID != endedID || BROADCAST.originator != endedBy)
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
        if: >-
          !ackRequired && BROADCAST.originator != self &&
          (BROADCAST.callID != endedID || BROADCAST.originator != endedBy)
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

      - clause: 10.3.2.4.8
        title: the end of the call arrives
        note: Changed to match the originator too, and to remember the call that ended.
        in: [B2, B4]
        upon: receive END
        if: END.callID == callID && END.originator == originator
        shall:
          - release media
          - stop TFB1
          - clear callID
          - stop floor
          - store endedID = END.callID
          - store endedBy = END.originator
        enter: B1

      - clause: 10.3.2.4.12
        title: the call is announced again
        note: Changed to apply to the terminating UE only.
        in: B2
        upon: receive BROADCAST
        if: BROADCAST.callID == callID && !originating
        shall:
          - restart TFB1
        enter: B2

      - clause: 10.3.2.4.13
        title: call ends before the user answers
        note: Changed to match the originator too, and to remember the call that ended.
        in: B3
        upon: receive END
        if: END.callID == callID && END.originator == originator
        shall:
          - clear callID
          - stop TFB3
          - store endedID = END.callID
          - store endedBy = END.originator
        enter: B1

    rules:
      - clause: 10.3.2.4.15
        title: the end of another call is remembered
        in: [B1, B2, B3, B4]
        upon: receive END
        if: otherwise
        shall:
          - store endedID = END.callID
          - store endedBy = END.originator

worlds:
  reordering:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
  echo:
    expect:
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
  collision:
    expect:
      single-transmitter:
        reason: Two UEs that start together can draw the same identifier.
        by: [10.3.2.4.1]
      single-transmitter-per-group:
        reason: Two users can start a call before either hears the other, and nothing makes one give way.
        by: [10.3.2.4.1]
