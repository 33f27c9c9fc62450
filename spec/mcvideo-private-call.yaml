# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-private-call
title: MCVideo off-network private call
source: {document: 3GPP TS 24.281, version: V18.4.0, clause: "10.3.2"}

notes:
  - The table is model-transcribed from 10.3.2, faults included.
  - A UE runs one machine for each other user, and the machine gets only that user's messages. So a world has two UEs.
  - Starting a running timer restarts it. Stopping or releasing what is not held does nothing.
  - The per-packet priority is stored as the call type that it belongs to.
  - Three procedures stand twice, under the automatic and the manual mode, and no step stores the callee's mode. The manual ones apply once the user has accepted.
  - No step stores the offer at the callee. The host keeps it, to make the answer and to check its key.
  - The text gives no default for TFP5, nor for any permission. The permissions' defaults are ours.
  - The text has no call type control for private calls, though two procedures still wait for its timers.
  - The timers are from annex B.3.2, the counters from C.2.2, the layouts from 17.1.5 to 17.1.11 and the codes from 17.2.

types:
  CallType:
    BASIC_GROUP_CALL: 1
    BROADCAST_GROUP_CALL: 2
    EMERGENCY_GROUP_CALL: 3
    IMMINENT_PERIL_GROUP_CALL: 4
    PRIVATE_CALL: 5
    PRIVATE_VIDEO_PUSH_CALL: 6
  Mode:
    AUTOMATIC_COMMENCEMENT_MODE: 0
    MANUAL_COMMENCEMENT_MODE: 1
  Reason:
    REJECTED: 0 # the text's REJECT, which here names the message
    MEDIA_FAILURE: 1
    BUSY: 2
    E2E_SECURITY_CONTEXT_FAILURE: 3
    FAILED: 4

messages:
  SETUP:
    title: PRIVATE CALL SETUP REQUEST
    header: "16 88"
    fields:
      callID: &callID {type: token, wire: V 2, title: Call identifier}
      mode: {type: Mode, wire: V 1, title: Commencement mode}
      callType: {type: CallType, wire: V 1, title: Call type}
      caller: &caller {type: identity, wire: LV-E, title: MCVideo user ID of the caller}
      callee: &callee {type: identity, wire: LV-E, title: MCVideo user ID of the callee}
      offer: {type: opaque, wire: LV-E, title: SDP offer}
      location: {type: opaque, wire: TLV-E, id: 0x78, title: User location}
  RINGING:
    title: PRIVATE CALL RINGING
    header: "16 89"
    fields: &call {callID: *callID, caller: *caller, callee: *callee}
  ACCEPT:
    title: PRIVATE CALL ACCEPT
    header: "16 8A"
    fields:
      callID: *callID
      caller: *caller
      callee: *callee
      answer: {type: opaque, wire: LV-E, title: SDP answer}
  REJECT:
    title: PRIVATE CALL REJECT
    header: "16 8B"
    fields:
      callID: *callID
      reason: {type: Reason, wire: V 1, title: Reason}
      caller: *caller
      callee: *callee
  RELEASE: {title: PRIVATE CALL RELEASE, header: "16 8C", fields: *call}
  RELEASE_ACK: {title: PRIVATE CALL RELEASE ACK, header: "16 8D", fields: *call}
  ACCEPT_ACK: {title: PRIVATE CALL ACCEPT ACK, header: "16 8E", fields: *call}
  RTP: {title: RTP media} # from the other user. No rule here sends it, so only scenarios have it

machines:
  ue:
    title: Private call control
    states:
      P0: start-stop
      P1: ignoring same call id
      P2: waiting for call response
      P3: waiting for release response
      P4: part of ongoing call
      P5: pending
    timers:
      TFP1: {purpose: private call request retransmission, default: 40ms, setting: OffNetwork/Timers/TFP1, phrases: call setup retransmission}
      TFP2: {purpose: waiting for call response message, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFP2}
      TFP3: {purpose: private call release retransmission, default: 40ms, setting: OffNetwork/Timers/TFP3, phrases: private call request retransmission} # so 10.3.2.4.5.3 calls it
      TFP4: {purpose: private call accept retransmission, default: 40ms, setting: OffNetwork/Timers/TFP4}
      TFP5: {purpose: max duration, setting: OffNetwork/PrivateCall/MaxDuration}
      TFP6: {purpose: emergency private call cancel retransmission, unused: "Only 10.3.2.4.5.9 names it, and annex B does not."}
      TFP7: {purpose: waiting for any message with same call identifier, default: 1s, setting: OffNetwork/Timers/TFP7}
    counters:
      CFP1: {purpose: private call request retransmission, limit: 3, setting: OffNetwork/Counters/CFP1}
      CFP3: {purpose: private call release retransmission, limit: 3, setting: OffNetwork/Counters/CFP3}
      CFP4: {purpose: private call accept retransmission, limit: 3, setting: OffNetwork/Counters/CFP4}
      CFP6: {purpose: emergency private call cancel retransmission, limit: 3} # annex C lacks it; the limit is MCPTT's
    config:
      mayCall: {type: bool, default: true, title: the user may make private calls, setting: Common/PrivateCall/Authorised}
      mayAutomatic: {type: bool, default: true, title: the user may make a call that needs no answer, setting: Common/PrivateCall/AutoCommence}
      mayManual: {type: bool, default: true, title: the user may make a call that rings, setting: Common/PrivateCall/ManualCommence}
      mayHideReason: {type: bool, default: true, title: the user may hide why a call failed, setting: Common/PrivateCall/FailRestrict}
    stored:
      callID: {type: token, title: call identifier}
      caller: {type: identity, title: caller ID}
      callee: {type: identity, title: callee ID}
      mode: {type: Mode, title: commencement mode}
      current: {type: CallType, title: current call type}
      priority: {type: CallType, title: current ProSe per-packet priority}
      location: {type: opaque, title: user location}
      keyMessage: {type: opaque, title: MIKEY-SAKKE I_MESSAGE}
      offer: {type: opaque, title: offer SDP}
      answer: {type: opaque, title: answer SDP}
    flags:
      accepted: {title: this user has accepted the call, from: user accept, until: [P1, P4]}
    inputs:
      initiate:
        title: call another user
        phrases: initiate private call
        counted: true
        with:
          callee: {type: identity, title: whom to call, phrases: user ID of callee}
          automatic: {type: bool, title: the call is to need no answer, phrases: requested AUTOMATIC COMMENCEMENT MODE}
      cancel: {title: give up a call that is not yet answered, phrases: cancel private call request}
      accept: {title: accept the incoming call, phrases: accept incoming private call}
      reject: {title: reject the incoming call, phrases: reject incoming private call}
      release: {title: end the call, phrases: release private call}
    questions:
      mediaPossible: {type: bool, title: the offered media session can be set up, phrases: media session declared in SDP body ...}
      secure: {type: bool, title: the call is to be protected end to end, phrases: end-to-end security context ...}
      offerHasKey: {type: bool, title: the offer carries a MIKEY-SAKKE message, phrases: SDP offer contains ...}
      signatureValid: {type: bool, title: the signature of that message is good, phrases: "!validation of signature failed"}
      hideReason: {type: bool, title: the user asks to hide why the call failed, phrases: requested to restrict notification ...}
    effects:
      establish media: {title: set up the media session, with: [answer], phrases: establish media session based on SDP body of (stored answer SDP|private call)}
      release media: {title: tear down the media session, phrases: "terminate media session [for private call]"}
      start terminating floor: {title: start transmission control as one who joins, phrases: start transmission control as terminating (client|transmission participant)}
      create key: {title: make the private call key, phrases: use keying material ...}
      create key ID: {title: make the key's identifier, phrases: use PCK to generate ...}
      encrypt key: {title: encrypt the key for the callee, phrases: encrypt PCK ...}
      wrap key: {title: put both in a MIKEY-SAKKE message, phrases: generate MIKEY-SAKKE I_MESSAGE ...}
      name initiator: {title: name the caller in that message, phrases: add ID of originating ...}
      sign key: {title: sign that message, phrases: sign MIKEY-SAKKE I_MESSAGE ...}
      attach signature: {title: add the signature to it, phrases: add this to MIKEY-SAKKE payload}
      read initiator: {title: take the caller from the MIKEY-SAKKE message, phrases: extract ID of originating ...}
      derive UID: {title: turn the caller's ID into a UID, phrases: convert ID to UID}
      check signature: {title: check the message's signature, phrases: use UID to validate ...}
      decrypt key: {title: recover the private call key, phrases: extract and decrypt ...}
      read key ID: {title: take the key's identifier, phrases: extract PCK-ID ...}
    terms:
      peer: {clause: 10.3.1.1.1, is: "pick(caller == self, callee, caller)", phrases: user ID of other user}
      privatePriority: {is: PRIVATE_CALL, phrases: value corresponding to off-network private call}
      hidden: hideReason && mayHideReason
    unhandled:
      receive: 10.3.2.4.6.1
      user: 10.3.2.4.6.2
      expiry: 10.3.2.4.6.3
    rules:
      - clause: 10.3.2.4.2.1
        title: user makes a call
        in: [P0, P1]
        upon: user initiate
        if: mayCall
        shall:
          - 1) draw callID
          - 2) store caller = self
          - 3) store callee = user.callee
          - 4) if user.automatic && mayAutomatic: [store mode = AUTOMATIC_COMMENCEMENT_MODE]
          - else if mayManual: [store mode = MANUAL_COMMENCEMENT_MODE]
          - 5) store current = PRIVATE_CALL
          - 6) if secure:
              - a) create key
              - b) create key ID
              - c) encrypt key
              - d) wrap key
              - e) name initiator
              - f) sign key
              - attach signature
              - g) make keyMessage
          - 7) may locate: [make location]
          - 8) store priority = privatePriority
          - 9) make offer
          - 10) generate SETUP:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set mode = mode
              - e) set callType = current
              - f) set offer = offer
              - g) may give location: [set location = location]
          - 11) send SETUP to peer
          - 12) store CFP1 = 1
          - 13) start TFP1
          - 14) enter P2

      - clause: 10.3.2.4.2.2
        title: the request is repeated
        in: P2
        upon: expiry TFP1
        shall:
          - 1) may locate: [make location]
          - 2) increment CFP1
          - 3) generate SETUP:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set mode = mode
              - e) set callType = current
              - f) set offer = offer
              - g) may give location: [set location = location]
          - 4) send SETUP to peer
          - 5) start TFP1
          - 6) remain

      - clause: 10.3.2.4.2.3
        title: the callee's UE rings
        in: P2
        upon: receive RINGING
        shall:
          - 1) remain

      - clause: 10.3.2.4.2.4
        title: an automatic call gets no answer
        prevails: 10.3.2.4.2.2 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P2
        upon: expiry TFP1
        if: CFP1 == CFP1Limit && mode == AUTOMATIC_COMMENCEMENT_MODE
        shall:
          - 1) start TFP7
          - 2) enter P1

      - clause: 10.3.2.4.2.5
        title: a manual call waits for its answer
        prevails: 10.3.2.4.2.2 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P2
        upon: expiry TFP1
        if: CFP1 == CFP1Limit && mode == MANUAL_COMMENCEMENT_MODE
        shall:
          - 1) start TFP2
          - 2) remain

      - clause: 10.3.2.4.2.6
        title: a manual call gets no answer
        note: Step 2 releases this machine itself, where MCPTT releases call type control. It is taken at its word, so TFP7 stops.
        in: P2
        upon: expiry TFP2
        shall:
          - 1) start TFP7
          - 2) destroy ue
          - 3) enter P1

      - clause: 10.3.2.4.2.7
        title: the call is rejected
        note: Step 4 releases this machine itself, where MCPTT releases call type control. It is taken at its word, so TFP7 stops.
        in: P2
        upon: receive REJECT
        if: REJECT.callID == callID
        shall:
          - 1) stop TFP1
          - 2) stop TFP2
          - 3) start TFP7
          - 4) destroy ue
          - 5) enter P1

      - clause: 10.3.2.4.2.8
        title: the call is accepted
        in: P2
        upon: receive ACCEPT
        if: ACCEPT.callID == callID
        shall:
          - 1) store answer = ACCEPT.answer
          - 2) generate ACCEPT_ACK:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 3) send ACCEPT_ACK to peer
          - 4) stop TFP1
          - 5) stop TFP2
          - 6) establish media
          - 7) start terminating floor
          - 8) start TFP5
          - 9) enter P4

      - clause: 10.3.2.4.2.9
        title: user gives up the call
        in: P2
        upon: user cancel
        shall:
          - 1) generate RELEASE:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE to peer
          - 3) start TFP3
          - 4) enter P3

      - clause: 10.3.2.4.3.1
        title: the offered media cannot be set up
        prevails: The opening names no mode, so 10.3.2.4.4.1 applies too for a manual call. A call that can have no media is not worth ringing for.
        in: [P0, P1]
        upon: receive SETUP
        if: SETUP.callID != callID && !mediaPossible
        shall:
          - 1) store callID = SETUP.callID
          - 2) store caller = SETUP.caller
          - 3) store callee = self
          - 4) generate REJECT:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set reason = pick(hidden, FAILED, MEDIA_FAILURE)
          - 5) send REJECT to peer
          - 6) start TFP7
          - 7) if state == P0: [enter P1]

      - clause: 10.3.2.4.3.2
        title: an automatic call arrives
        in: [P0, P1]
        upon: receive SETUP
        if: SETUP.mode == AUTOMATIC_COMMENCEMENT_MODE && SETUP.callID != callID && mediaPossible
        shall:
          - 1) store callID = SETUP.callID
          - 2) store current = PRIVATE_CALL
          - 3) store priority = privatePriority
          - 4) store caller = SETUP.caller
          - 5) store callee = self
          - 6) if offerHasKey:
              - a) read initiator
              - b) derive UID
              - c) check signature
              - d) if !signatureValid:
                  - generate REJECT:
                      - i) set callID = callID
                      - ii) set caller = caller
                      - iii) set callee = callee
                      - iv) set reason = pick(hidden, FAILED, E2E_SECURITY_CONTEXT_FAILURE)
                  - v) send REJECT to peer
                  - vi) remain
              - e) else:
                  - i) decrypt key
                  - ii) read key ID
                  - iii) make answer
                  - iv) generate ACCEPT:
                      - A) set callID = callID
                      - B) set caller = caller
                      - C) set callee = callee
                      - D) set answer = answer
                  - v) send ACCEPT to peer
                  - vi) establish media
                  - vii) store CFP4 = 1
                  - viii) start TFP4
                  - ix) enter P5
          - 7) else:
              - a) make answer
              - b) generate ACCEPT:
                  - i) set callID = callID
                  - ii) set caller = caller
                  - iii) set callee = callee
                  - iv) set answer = answer
              - c) send ACCEPT to peer
              - d) establish media
              - e) store CFP4 = 1
              - f) start TFP4
              - g) enter P5

      - clause: 10.3.2.4.3.3
        title: the automatic answer is repeated
        readings: {adds if !accepted: Only the heading tells this from 10.3.2.4.4.4.}
        in: P5
        upon: expiry TFP4
        if: "!accepted"
        shall:
          - 1) generate ACCEPT:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set answer = answer
          - 2) send ACCEPT to peer
          - 3) increment CFP4
          - 4) start TFP4
          - 5) remain

      - clause: 10.3.2.4.3.4
        title: the automatic call is up
        readings: {adds if !accepted: Only the heading tells this from 10.3.2.4.4.5.}
        in: P5
        upon: [receive ACCEPT_ACK, receive RTP]
        if: "!accepted"
        shall:
          - 1) stop TFP4
          - 2) start terminating floor
          - 3) start TFP5
          - 4) enter P4

      - clause: 10.3.2.4.3.5
        title: the automatic answer is not acknowledged
        readings: {adds if !accepted: Only the heading tells this from 10.3.2.4.4.6.}
        prevails: 10.3.2.4.3.3 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P5
        upon: expiry TFP4
        if: CFP4 == CFP4Limit && !accepted
        shall:
          - 1) start TFP7
          - 2) enter P1

      - clause: 10.3.2.4.4.1
        title: a manual call arrives
        in: [P0, P1]
        upon: receive SETUP
        if: SETUP.mode == MANUAL_COMMENCEMENT_MODE && SETUP.callID != callID
        shall:
          - 1) store callID = SETUP.callID
          - 2) store current = PRIVATE_CALL
          - 3) store priority = privatePriority
          - 4) store caller = SETUP.caller
          - 5) store callee = self
          - 6) generate RINGING:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 7) send RINGING to peer
          - 8) start TFP2
          - 9) enter P5

      - clause: 10.3.2.4.4.2
        title: user does not answer
        in: P5
        upon: expiry TFP2
        shall:
          - 1) generate REJECT:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set reason = FAILED
          - 2) send REJECT to peer
          - 3) start TFP7
          - 4) enter P1

      - clause: 10.3.2.4.4.3
        title: user accepts the call
        in: P5
        upon: user accept
        shall:
          - 1) if offerHasKey:
              - a) read initiator
              - b) derive UID
              - c) check signature
              - d) if !signatureValid:
                  - generate REJECT:
                      - i) set callID = callID
                      - ii) set caller = caller
                      - iii) set callee = callee
                      - iv) set reason = pick(hidden, FAILED, E2E_SECURITY_CONTEXT_FAILURE)
                  - v) send REJECT to peer
                  - vi) enter P1
              - e) else:
                  - i) decrypt key
                  - ii) read key ID
                  - iii) make answer
                  - iv) generate ACCEPT:
                      - A) set callID = callID
                      - B) set caller = caller
                      - C) set callee = callee
                      - D) set answer = answer
                  - v) send ACCEPT to peer
                  - vi) establish media
                  - vii) stop TFP2
                  - viii) store CFP4 = 1
                  - ix) start TFP4
                  - x) remain
          - 2) else:
              - a) make answer
              - b) generate ACCEPT:
                  - i) set callID = callID
                  - ii) set caller = caller
                  - iii) set callee = callee
                  - iv) set answer = answer
              - c) send ACCEPT to peer
              - d) establish media
              - e) stop TFP2
              - f) store CFP4 = 1
              - g) start TFP4
              - h) remain

      - clause: 10.3.2.4.4.4
        title: the user's answer is repeated
        readings: {adds if accepted: Only the heading tells this from 10.3.2.4.3.3.}
        in: P5
        upon: expiry TFP4
        if: accepted
        shall:
          - 1) generate ACCEPT:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set answer = answer
          - 2) send ACCEPT to peer
          - 3) increment CFP4
          - 4) start TFP4
          - 5) remain

      - clause: 10.3.2.4.4.5
        title: the manual call is up
        readings: {adds if accepted: Only the heading tells this from 10.3.2.4.3.4.}
        in: P5
        upon: [receive ACCEPT_ACK, receive RTP]
        if: accepted
        shall:
          - 1) stop TFP4
          - 2) start terminating floor
          - 3) start TFP5
          - 4) enter P4

      - clause: 10.3.2.4.4.6
        title: the user's answer is not acknowledged
        readings: {adds if accepted: Only the heading tells this from 10.3.2.4.3.5.}
        prevails: 10.3.2.4.4.4 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P5
        upon: expiry TFP4
        if: CFP4 == CFP4Limit && accepted
        shall:
          - 1) start TFP7
          - 2) enter P1

      - clause: 10.3.2.4.4.7
        title: user rejects the call
        in: P5
        upon: user reject
        shall:
          - 1) generate REJECT:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set reason = pick(hidden, FAILED, REJECTED)
          - 2) send REJECT to peer
          - 3) start TFP7
          - 4) enter P1

      - clause: 10.3.2.4.4.8
        title: the caller gives up
        in: [P5, P1]
        upon: receive RELEASE
        shall:
          - 1) generate RELEASE_ACK:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE_ACK to peer
          - 3) start TFP7
          - 4) stop TFP4
          - 5) if state == P5: [enter P1]

      - clause: 10.3.2.4.5.1
        title: user ends the call
        in: P4
        upon: user release
        shall:
          - 1) generate RELEASE:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE to peer
          - 3) store CFP3 = 1
          - 4) start TFP3
          - 5) enter P3

      - clause: 10.3.2.4.5.2
        title: the release is repeated
        in: P3
        upon: expiry TFP3
        shall:
          - 1) generate RELEASE:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE to peer
          - 3) increment CFP3
          - 4) start TFP3
          - 5) remain

      - clause: 10.3.2.4.5.3
        title: the release is not acknowledged
        prevails: 10.3.2.4.5.2 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P3
        upon: expiry TFP3
        if: CFP3 == CFP3Limit
        shall:
          - 1) release media
          - 2) start TFP7
          - 3) enter P1

      - clause: 10.3.2.4.5.4
        title: the other user ends the call
        in: P4
        upon: receive RELEASE
        shall:
          - 1) generate RELEASE_ACK:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE_ACK to peer
          - 3) release media
          - 4) start TFP7
          - 5) enter P1

      - clause: 10.3.2.4.5.5
        title: the release is acknowledged
        in: P3
        upon: receive RELEASE_ACK
        shall:
          - 1) stop TFP3
          - 2) release media
          - 3) start TFP7
          - 4) enter P1

      - clause: 10.3.2.4.5.6
        title: the call reaches its maximum duration
        in: P4
        upon: expiry TFP5
        shall:
          - 1) release media
          - 2) start TFP7
          - 3) enter P1

      - clause: 10.3.2.4.5.7
        title: the call is forgotten
        in: P1
        upon: expiry TFP7
        shall:
          - 1) clear callID
          - 2) enter P0

      - clause: 10.3.2.4.5.8
        title: an upgrade gets no answer
        unfired: No procedure upgrades a call, so TFP1 never runs in P4.
        in: P4
        upon: expiry TFP1
        if: CFP1 == CFP1Limit
        shall:
          - 1) start TFP7
          - 2) enter P1

      - clause: 10.3.2.4.5.9
        title: a downgrade gets no answer
        unfired: No procedure starts TFP6.
        in: P4
        upon: expiry TFP6
        if: CFP6 == CFP6Limit
        shall:
          - 1) start TFP7
          - 2) enter P1

observers:
  media:
    title: a media session exists
    type: bool
    updates:
      - {when: establish media, do: store media = true}
      - {when: release media, do: clear media}
  ringing:
    title: the call waits for this user's answer
    type: bool
    updates:
      - {when: send RINGING, do: store ringing = true}
      - {when: user accept, do: clear ringing}
      - {when: enter P1, do: clear ringing}
  over:
    title: the calls that have ended at this UE
    type: set of token
    updates:
      - {when: enter P1, do: add callID to over}
  ranOut:
    title: TFP5 has run out here, which the other end is not told and learns from its own timer
    type: bool
    updates:
      - {when: expiry TFP5, do: store ranOut = true}

properties:
  ends-agree:
    meaning: Once users and losses stop, both ends agree on whether a call is up, without waiting for it to run out.
    eventually: all(a, ue, all(b, ue, implies(a.state == P4 && !b.ranOut, b.state == P4 && a.callID == b.callID)))
    quiet: [user, loss, expiry TFP5]
  no-media-without-consent:
    meaning: A call that rings gets no media, and does not come up, before its user accepts it.
    always:
      - {when: establish media, that: "!ringing"}
      - {when: enter P4, that: "!ringing"}
  no-ghost-call:
    meaning: A call that has ended at a UE does not ring or connect there again.
    always:
      - {when: enter P5, that: "!contains(over, callID)"}
  ended-by-its-own-release:
    meaning: A release ends only the call that it names.
    always:
      - {when: after receive RELEASE, that: "implies(state != old(state), RELEASE.callID == old(callID))"}
  media-is-released:
    meaning: A UE whose call is over has no media session.
    always: all(u, ue, implies(u.state == P0 || u.state == P1, !u.media))
  call-id-cleared:
    meaning: A UE in P0 stores no call identifier.
    always: all(u, ue, implies(u.state == P0, !has(u.callID)))
  idle-is-clean:
    meaning: A UE in P0 has no running timer. Its media is the matter of media-is-released.
    always:
      - all(u, ue, implies(u.state == P0, !u.running(TFP1) && !u.running(TFP2) && !u.running(TFP3) && !u.running(TFP4) && !u.running(TFP5) && !u.running(TFP7)))
  never-stranded:
    meaning: A UE outside P0 has a timer running that leads it on.
    always:
      - all(u, ue, implies(u.state == P1, u.running(TFP7)))
      - all(u, ue, implies(u.state == P2, u.running(TFP1) || u.running(TFP2)))
      - all(u, ue, implies(u.state == P3, u.running(TFP3)))
      - all(u, ue, implies(u.state == P4, u.running(TFP5)))
      - all(u, ue, implies(u.state == P5, u.running(TFP2) || u.running(TFP4)))
  returns-to-idle:
    meaning: Once users go quiet, every UE is back in P0.
    eventually: all(u, ue, u.state == P0)
  call-is-shared:
    meaning: Two UEs can be in one call, with media.
    sometimes: some(a, ue, some(b, ue, a != b && a.state == P4 && b.state == P4 && a.media && b.media && same(a.callID, b.callID)))
  request-is-complete:
    meaning: Every request has the mode and the call type that its layout requires.
    always:
      - {when: send SETUP, that: has(SETUP.mode) && has(SETUP.callType)}
  # The rest say what the procedures are for, so that a mutant of the rules cannot pass unnoticed.
  no-stale-timer:
    meaning: No timer outlives the wait or the call that it belongs to.
    always:
      - all(u, ue, implies(u.running(TFP1), u.state == P2) && implies(u.running(TFP3), u.state == P3))
      - all(u, ue, implies(u.running(TFP2), u.state == P5 || u.state == P2) && implies(u.running(TFP4), u.state == P5))
      - all(u, ue, implies(u.running(TFP5), u.state == P4) && implies(u.running(TFP7), u.state == P1))
  call-is-described:
    meaning: What a UE stores of a call, and what it sends, name that call and its two users.
    always:
      - all(u, ue, implies(u.state != P0 && u.state != P1, has(u.callID) && has(u.caller) && has(u.callee) && (u.caller == u) != (u.callee == u)))
      - all(u, ue, implies(u.state == P4, u.media && has(u.answer)))
      - all(u, ue, implies(u.state != P0 && u.state != P1, u.current == PRIVATE_CALL && u.priority == PRIVATE_CALL))
      - {when: send SETUP, that: SETUP.callID == callID && SETUP.caller == caller && SETUP.callee == callee && author(SETUP.offer) == self}
      - {when: send RINGING, that: RINGING.callID == callID && RINGING.caller == caller && RINGING.callee == self}
      - {when: send ACCEPT, that: ACCEPT.callID == callID && ACCEPT.caller == caller && ACCEPT.callee == self && author(ACCEPT.answer) == self}
      - {when: send ACCEPT_ACK, that: ACCEPT_ACK.callID == callID && ACCEPT_ACK.caller == caller && ACCEPT_ACK.callee == callee}
      - {when: send REJECT, that: REJECT.callID == callID && has(REJECT.caller) && REJECT.callee == self && has(REJECT.reason)}
      - {when: send RELEASE, that: RELEASE.callID == callID && RELEASE.caller == caller && RELEASE.callee == callee}
      - {when: send RELEASE_ACK, that: "implies(has(callID), RELEASE_ACK.callID == callID && RELEASE_ACK.caller == caller && RELEASE_ACK.callee == callee)"}
  user-is-obeyed:
    meaning: What the user asks has its effect, and the other UE is told.
    always:
      - {when: after user initiate, that: 'mayCall && state == P2 && did("send SETUP") && CFP1 == 1 && callee == user.callee && !contains(over, callID)'}
      - {when: after user initiate, that: "implies(mayAutomatic && mayManual, (mode == AUTOMATIC_COMMENCEMENT_MODE) == user.automatic)"}
      - {when: after user cancel, that: state == P3 && did("send RELEASE")}
      - {when: after user accept, that: 'pick(did("send REJECT"), state == P1, state == P5 && did("send ACCEPT") && media && running(TFP4) && CFP4 == 1 && !running(TFP2))'}
      - {when: after user reject, that: state == P1 && did("send REJECT")}
      - {when: after user release, that: 'implies(old(state) == P4, state == P3 && did("send RELEASE") && CFP3 == 1)'}
  peer-is-answered:
    meaning: Each message of the call gets its answer, and moves the call on.
    always:
      - when: after receive SETUP
        that: >-
          implies(has(SETUP.mode) && (old(state) == P0 || old(state) == P1), pick(SETUP.callID == old(callID), !handled, callID == SETUP.callID && caller == sender && (did("send REJECT")
          || state == P5 && pick(SETUP.mode == MANUAL_COMMENCEMENT_MODE, did("send RINGING") && running(TFP2), did("send ACCEPT") && media && CFP4 == 1))))
      - when: after receive ACCEPT
        that: implies(old(state) == P2, pick(ACCEPT.callID == callID, state == P4 && did("send ACCEPT_ACK") && did("start terminating floor") && !running(TFP1), state == P2))
      - {when: after receive ACCEPT_ACK, that: 'implies(old(state) == P5, state == P4 && did("start terminating floor") && !running(TFP4))'}
      - {when: after receive RINGING, that: state == old(state)}
      - {when: after receive REJECT, that: "implies(old(state) == P2, pick(REJECT.callID == old(callID), state == P1, state == P2))"}
      - {when: after receive RELEASE, that: 'implies(old(state) == P1 || old(state) == P4 || old(state) == P5, state == P1 && did("send RELEASE_ACK"))'}
      - {when: after receive RELEASE, that: "implies(old(state) == P4, !media)"}
      - {when: after receive RELEASE_ACK, that: "implies(old(state) == P3, state == P1 && !media && !running(TFP3))"}
  messages-are-repeated:
    meaning: A request, an answer and a release are repeated up to their limits. Then, or when a wait runs out, the UE gives up.
    always:
      - when: after expiry TFP1
        that: >-
          implies(old(state) == P2 && has(mode), pick(old(CFP1) < CFP1Limit, state == P2 && did("send SETUP") && CFP1 == old(CFP1) + 1 && running(TFP1),
          !did("send SETUP") && pick(mode == MANUAL_COMMENCEMENT_MODE, state == P2, state == P1)))
      - when: after expiry TFP3
        that: implies(old(state) == P3, pick(old(CFP3) < CFP3Limit, state == P3 && did("send RELEASE") && CFP3 == old(CFP3) + 1, state == P1 && !media))
      - when: after expiry TFP4
        that: implies(old(state) == P5, pick(old(CFP4) < CFP4Limit, state == P5 && did("send ACCEPT") && CFP4 == old(CFP4) + 1, state == P1))
      - {when: after expiry TFP2, that: 'implies(old(state) == P5, state == P1 && did("send REJECT"))'}
      - {when: after expiry TFP2, that: "implies(old(state) == P2, state == P1)"}
      - {when: after expiry TFP5, that: "implies(old(state) == P4, state == P1 && !media)"}

worlds:
  ideal:
    meaning: One user calls the other, in either mode. The caller may give up, the callee may answer, and either may end it. The network delays messages but keeps each sender's order.
    actors: &one-call
      caller:
        machine: ue
        inputs: {initiate: 1, cancel: 1, release: 1}
        config: &permitted {mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true}
        values: &plainly {mediaPossible: [true], secure: [false], offerHasKey: [false], hideReason: [false], may: [false]}
      callee: {machine: ue, inputs: {accept: 1, release: 1}, config: *permitted, values: *plainly}
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (10.3.2.4.3.5 and 10.3.2.4.4.6). A caller in P4 does not acknowledge a repeated answer.
      no-media-without-consent:
        reason: An acknowledgement brings up a call that still rings. Here that takes a request that outlasts TFP7, which real durations rule out.
        by: [10.3.2.4.3.4]
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [10.3.2.4.3.2, 10.3.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5, 10.3.2.4.4.2, 10.3.2.4.4.6, 10.3.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Giving up, and ending a call, stop none of TFP1, TFP2 and TFP5.
        by: [10.3.2.4.2.9, 10.3.2.4.3.4, 10.3.2.4.4.8, 10.3.2.4.5.1, 10.3.2.4.5.4]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *one-call
    network: [loss]
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (10.3.2.4.3.5 and 10.3.2.4.4.6). A caller in P4 does not acknowledge a repeated answer.
      no-media-without-consent:
        reason: An acknowledgement brings up a call that still rings. Here that takes a request that outlasts TFP7, which real durations rule out.
        by: [10.3.2.4.3.4]
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [10.3.2.4.3.2, 10.3.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5, 10.3.2.4.4.2, 10.3.2.4.4.6, 10.3.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Giving up, and ending a call, stop none of TFP1, TFP2 and TFP5.
        by: [10.3.2.4.2.9, 10.3.2.4.3.4, 10.3.2.4.4.8, 10.3.2.4.5.1, 10.3.2.4.5.4]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  timed:
    meaning: As ideal, with real durations and messages that take at most 10 ms.
    actors: *one-call
    delay: 10ms
    timers: &minute {TFP5: 1m}
    expect:
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Giving up, and ending a call, stop none of TFP1, TFP2 and TFP5.
        by: [10.3.2.4.2.9, 10.3.2.4.4.8, 10.3.2.4.5.1, 10.3.2.4.5.4]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  timed-lossy:
    meaning: As timed, and any message may be lost.
    actors: *one-call
    network: [loss]
    delay: 10ms
    timers: *minute
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (10.3.2.4.3.5 and 10.3.2.4.4.6). A caller in P4 does not acknowledge a repeated answer.
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5, 10.3.2.4.4.6, 10.3.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Giving up, and ending a call, stop none of TFP1, TFP2 and TFP5.
        by: [10.3.2.4.2.9, 10.3.2.4.4.8, 10.3.2.4.5.1, 10.3.2.4.5.4]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  rejected:
    meaning: The callee may reject a call, even one that is already answered, with real durations.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      callee: {machine: ue, inputs: {accept: 1, reject: 1}, config: *permitted, values: *plainly}
    delay: 10ms
    timers: *minute
    expect:
      ends-agree: The callee may reject a call that its UE has answered, and the caller, already in P4, discards that.
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.4.7]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Rejecting does not stop TFP2 or TFP4.
        by: [10.3.2.4.4.7]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  refused:
    meaning: A call may be protected, its signature bad and its media impossible. The user may be located, and may hide a reason.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted}
      callee: {machine: ue, inputs: {accept: 1}, config: *permitted}
    in flight: 1
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (10.3.2.4.3.5 and 10.3.2.4.4.6). A caller in P4 does not acknowledge a repeated answer.
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [10.3.2.4.3.2, 10.3.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5, 10.3.2.4.4.2, 10.3.2.4.4.3, 10.3.2.4.4.6]
      call-id-cleared:
        reason: A bad signature leaves the UE in P0 with the identifier stored and no TFP7 to clear it.
        by: [10.3.2.4.3.2]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started, and a bad signature enters P1 without it.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7, 10.3.2.4.4.3]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: A bad signature stops neither TFP2 nor TFP4.
        by: [10.3.2.4.4.3]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  both-call:
    meaning: Each user may call the other, with real durations.
    long: true
    actors:
      ue: {count: 2, inputs: {initiate: 1, accept: 1}, config: *permitted, values: *plainly}
    delay: 10ms
    timers: *minute
    expect:
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: A call that starts in P1 does not stop TFP7.
        by: [10.3.2.4.2.1, 10.3.2.4.3.2, 10.3.2.4.4.1]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  second-call:
    meaning: A user may give up or end a call and make another, with real durations.
    long: true
    actors:
      caller: {machine: ue, inputs: {initiate: 2, cancel: 1, release: 1}, config: *permitted, values: *plainly}
      callee: {machine: ue, inputs: {accept: 1}, config: *permitted, values: {mediaPossible: [true], signatureValid: [true]}}
    calls: 2
    delay: 10ms
    timers: *minute
    expect:
      ends-agree: The TFP2 that a cancelled call left running makes the callee give up the next one, which the caller is already in.
      ended-by-its-own-release:
        reason: No procedure compares a release's call identifier, so a new call's release ends the old one.
        by: [10.3.2.4.5.4]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5, 10.3.2.4.4.2, 10.3.2.4.4.6, 10.3.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports outlasts TFP7.
        by: [10.3.2.4.5.7]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-stale-timer:
        reason: Neither giving up, ending a call nor starting one in P1 stops the timers that are running.
        by: [10.3.2.4.2.1, 10.3.2.4.2.9, 10.3.2.4.3.2, 10.3.2.4.3.4, 10.3.2.4.4.1, 10.3.2.4.4.2, 10.3.2.4.4.8, 10.3.2.4.5.1, 10.3.2.4.5.4]
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
  unauthorised:
    meaning: The caller may lack any permission but that for manual calls, without which CFP1 grows for ever (see the scenario unauthorised).
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: {mayHideReason: true, mayManual: true}, values: {secure: [false], may: [false]}}
      callee: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (10.3.2.4.3.5 and 10.3.2.4.4.6). A caller in P4 does not acknowledge a repeated answer.
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [10.3.2.4.3.2, 10.3.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [10.3.2.4.3.5]
      never-stranded:
        reason: Releasing call control stops the TFP7 that was just started.
        by: [10.3.2.4.2.6, 10.3.2.4.2.7]
      returns-to-idle: A caller who is rejected or not answered stays in P1, with no TFP7.
      no-deadlock: A caller who is rejected or not answered stays in P1, with no TFP7.
