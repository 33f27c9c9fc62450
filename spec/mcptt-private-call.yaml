# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-private-call
title: MCPTT off-network private call
source: {document: 3GPP TS 24.379, version: V18.5.0, clause: "11.2"}

notes:
  - The table is model-transcribed from 11.2.2 and 11.2.3, faults included.
  - A UE runs one pair of machines for each other user, and the pair gets only that user's messages. So a world has two UEs.
  - Both machines see every event, and each judges it by the values that it found.
  - Starting a running timer restarts it. Stopping or releasing what is not held does nothing.
  - The per-packet priority is stored as the call type that it belongs to.
  - Three procedures stand twice, under the automatic and the manual mode, and no step stores the callee's mode. The manual ones apply once the user has accepted.
  - No step stores the offer at the callee. The host keeps it, to make the answer and to check its key.
  - The text gives no default for TFP5, nor for any permission. The permissions' defaults are ours.
  - The timers are from annex B.3.2, the counters from C.2.2, the layouts from 15.1.5 to 15.1.13 and the codes from 15.2.

types:
  CallType:
    BASIC_GROUP_CALL: 1
    BROADCAST_GROUP_CALL: 2
    EMERGENCY_GROUP_CALL: 3
    IMMINENT_PERIL_GROUP_CALL: 4
    PRIVATE_CALL: 5
    EMERGENCY_PRIVATE_CALL: 6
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
    header: "08"
    fields:
      callID: &callID {type: token, wire: V 2, title: Call identifier}
      mode: {type: Mode, wire: V 1, title: Commencement mode}
      callType: {type: CallType, wire: V 1, title: Call type}
      caller: &caller {type: identity, wire: LV-E, title: MCPTT user ID of the caller}
      callee: &callee {type: identity, wire: LV-E, title: MCPTT user ID of the callee}
      offer: {type: opaque, wire: LV-E, title: SDP offer}
      location: {type: opaque, wire: TLV-E, id: 0x78, title: User location}
  RINGING:
    title: PRIVATE CALL RINGING
    header: "09"
    fields: &call {callID: *callID, caller: *caller, callee: *callee}
  ACCEPT:
    title: PRIVATE CALL ACCEPT
    header: "0A"
    fields:
      callID: *callID
      caller: *caller
      callee: *callee
      answer: {type: opaque, wire: LV-E, title: SDP answer}
  REJECT:
    title: PRIVATE CALL REJECT
    header: "0B"
    fields:
      callID: *callID
      reason: {type: Reason, wire: V 1, title: Reason}
      caller: *caller
      callee: *callee
  RELEASE: {title: PRIVATE CALL RELEASE, header: "0C", fields: *call}
  RELEASE_ACK: {title: PRIVATE CALL RELEASE ACK, header: "0D", fields: *call}
  ACCEPT_ACK: {title: PRIVATE CALL ACCEPT ACK, header: "0E", fields: *call}
  CANCEL: {title: PRIVATE CALL EMERGENCY CANCEL, header: "0F", fields: *call}
  CANCEL_ACK: {title: PRIVATE CALL EMERGENCY CANCEL ACK, header: "10", fields: *call}
  RTP: {title: RTP media} # from the other user. No rule here sends it, so only scenarios have it

machines:
  call:
    title: Private call control
    states:
      P0: start-stop
      P1: ignoring same call id
      P2: waiting for call response
      P3: waiting for release response
      P4: part of ongoing call
      P5: pending
    timers:
      TFP1: {purpose: private call request retransmission, default: 40ms, setting: OffNetwork/Timers/TFP1}
      TFP2: {purpose: waiting for user to respond, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFP2}
      TFP3: {purpose: private call release retransmission, default: 40ms, setting: OffNetwork/Timers/TFP3, phrases: private call request retransmission} # so 11.2.2.4.5.3 calls it
      TFP4: {purpose: private call accept retransmission, default: 40ms, setting: OffNetwork/Timers/TFP4}
      TFP5: {purpose: max duration, setting: OffNetwork/PrivateCall/MaxDuration}
      TFP7: {purpose: waiting for any message with same call identifier, default: 1s, setting: OffNetwork/Timers/TFP7}
      TFP9: {purpose: waiting for call response message, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFP9}
    counters:
      CFP1: {purpose: private call request retransmission, limit: 3, setting: OffNetwork/Counters/CFP1}
      CFP3: {purpose: private call release retransmission, limit: 3, setting: OffNetwork/Counters/CFP3}
      CFP4: {purpose: private call accept retransmission, limit: 3, setting: OffNetwork/Counters/CFP4}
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
          emergency: {type: bool, title: it is an emergency, phrases: ["user initiates emergency private call", "!user initiates private call"]}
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
      start originating floor: {title: start floor control as the one who began the call, phrases: start floor control as originating floor participant}
      start terminating floor: {title: start floor control as one who joins, phrases: start floor control as terminating (client)}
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
      peer: {clause: 11.2.1.1.1, is: "pick(caller == self, callee, caller)", phrases: user ID of other user}
      hidden: hideReason && mayHideReason
    unhandled:
      receive: 11.2.2.4.6.1
      user: 11.2.2.4.6.2
      expiry: 11.2.2.4.6.3
    rules:
      - clause: 11.2.2.4.2.1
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
          - 5) create callType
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
          - 8) make offer
          - 9) generate SETUP:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set mode = mode
              - e) set callType = callType.current
              - f) set offer = offer
              - g) if callType.current == EMERGENCY_PRIVATE_CALL:
                  - may give location: [set location = location]
          - 10) send SETUP to peer
          - 11) store CFP1 = 1
          - 12) start TFP1
          - 13) if state == P1: [stop TFP7]
          - 14) enter P2

      - clause: 11.2.2.4.2.2
        title: the request is repeated
        in: P2
        upon: expiry TFP1
        if: CFP1 < CFP1Limit
        shall:
          - 1) may locate: [make location]
          - 2) increment CFP1
          - 3) generate SETUP:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
              - d) set mode = mode
              - e) set callType = callType.current
              - f) set offer = offer
              - g) if callType.current == EMERGENCY_PRIVATE_CALL:
                  - may give location: [set location = location]
          - 4) send SETUP to peer
          - 5) start TFP1
          - 6) remain

      - clause: 11.2.2.4.2.3
        title: the callee's UE rings
        in: P2
        upon: receive RINGING
        shall:
          - 1) remain

      - clause: 11.2.2.4.2.4
        title: an automatic call gets no answer
        in: P2
        upon: expiry TFP1
        if: CFP1 == CFP1Limit && mode == AUTOMATIC_COMMENCEMENT_MODE
        shall:
          - 1) start TFP7
          - 2) destroy callType
          - 3) enter P1

      - clause: 11.2.2.4.2.5
        title: a manual call waits for its answer
        in: P2
        upon: expiry TFP1
        if: CFP1 == CFP1Limit && mode == MANUAL_COMMENCEMENT_MODE
        shall:
          - 1) start TFP9
          - 2) remain

      - clause: 11.2.2.4.2.6
        title: a manual call gets no answer
        in: P2
        upon: expiry TFP9
        shall:
          - 1) start TFP7
          - 2) destroy callType
          - 3) enter P1

      - clause: 11.2.2.4.2.7
        title: the call is rejected
        in: P2
        upon: receive REJECT
        if: REJECT.callID == callID
        shall:
          - 1) stop TFP1
          - 2) stop TFP9
          - 3) start TFP7
          - 4) destroy callType
          - 5) enter P1

      - clause: 11.2.2.4.2.8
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
          - 5) stop TFP9
          - 6) establish media
          - 7) start originating floor
          - 8) start TFP5
          - 9) enter P4

      - clause: 11.2.2.4.2.9
        title: user gives up the call
        in: P2
        upon: user cancel
        shall:
          - 1) generate RELEASE:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE to peer
          - 3) stop TFP1
          - 4) stop TFP9
          - 5) start TFP3
          - 6) store CFP3 = 1
          - 7) enter P3

      - clause: 11.2.2.4.3.1
        title: the offered media cannot be set up
        prevails: The opening names no mode, so 11.2.2.4.4.1 applies too for a manual call. A call that can have no media is not worth ringing for.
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

      - clause: 11.2.2.4.3.2
        title: an automatic call arrives
        in: [P0, P1]
        upon: receive SETUP
        if: SETUP.mode == AUTOMATIC_COMMENCEMENT_MODE && SETUP.callID != callID && mediaPossible
        shall:
          - 1) store callID = SETUP.callID
          - 2) create callType
          - 3) store caller = SETUP.caller
          - 4) store callee = self
          - 5) if offerHasKey:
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
                  - vi) destroy callType
                  - vii) remain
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
                  - ix) if state == P1: [stop TFP7]
                  - x) enter P5
          - 6) else:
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
              - g) if state == P1: [stop TFP7]
              - h) enter P5

      - clause: 11.2.2.4.3.3
        title: the automatic answer is repeated
        readings: {adds if !accepted: Only the heading tells this from 11.2.2.4.4.4.}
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

      - clause: 11.2.2.4.3.4
        title: the automatic call is up
        readings: {adds if !accepted: Only the heading tells this from 11.2.2.4.4.5.}
        in: P5
        upon: [receive ACCEPT_ACK, receive RTP]
        if: "!accepted"
        shall:
          - 1) stop TFP4
          - 2) start terminating floor
          - 3) start TFP5
          - 4) enter P4

      - clause: 11.2.2.4.3.5
        title: the automatic answer is not acknowledged
        readings: {adds if !accepted: Only the heading tells this from 11.2.2.4.4.6.}
        prevails: 11.2.2.4.3.3 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P5
        upon: expiry TFP4
        if: CFP4 == CFP4Limit && !accepted
        shall:
          - 1) start TFP7
          - 2) destroy callType
          - 3) enter P1

      - clause: 11.2.2.4.4.1
        title: a manual call arrives
        in: [P0, P1]
        upon: receive SETUP
        if: SETUP.mode == MANUAL_COMMENCEMENT_MODE && SETUP.callID != callID
        shall:
          - 1) store callID = SETUP.callID
          - 2) create callType
          - 3) store caller = SETUP.caller
          - 4) store callee = self
          - 5) generate RINGING:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 6) send RINGING to peer
          - 7) if state == P1: [stop TFP7]
          - 8) start TFP2
          - 9) enter P5

      - clause: 11.2.2.4.4.2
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
          - 4) destroy callType
          - 5) enter P1

      - clause: 11.2.2.4.4.3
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
                  - vi) stop TFP2
                  - vii) if !running(TFP7): [start TFP7]
                  - viii) destroy callType
                  - ix) enter P1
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

      - clause: 11.2.2.4.4.4
        title: the user's answer is repeated
        readings: {adds if accepted: Only the heading tells this from 11.2.2.4.3.3.}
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

      - clause: 11.2.2.4.4.5
        title: the manual call is up
        readings: {adds if accepted: Only the heading tells this from 11.2.2.4.3.4.}
        in: P5
        upon: [receive ACCEPT_ACK, receive RTP]
        if: accepted
        shall:
          - 1) stop TFP4
          - 2) start terminating floor
          - 3) start TFP5
          - 4) enter P4

      - clause: 11.2.2.4.4.6
        title: the user's answer is not acknowledged
        readings: {adds if accepted: Only the heading tells this from 11.2.2.4.3.5.}
        prevails: 11.2.2.4.4.4 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P5
        upon: expiry TFP4
        if: CFP4 == CFP4Limit && accepted
        shall:
          - 1) start TFP7
          - 2) destroy callType
          - 3) enter P1

      - clause: 11.2.2.4.4.7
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
          - 3) stop TFP2
          - 4) start TFP7
          - 5) destroy callType
          - 6) enter P1

      - clause: 11.2.2.4.4.8
        title: the caller gives up
        in: [P5, P1]
        upon: receive RELEASE
        shall:
          - 1) generate RELEASE_ACK:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE_ACK to peer
          - 3) if state == P5 && !running(TFP7): [start TFP7]
          - 4) stop TFP2
          - 5) stop TFP4
          - 6) if state == P5: [destroy callType]
          - 7) if state == P5: [enter P1]

      - clause: 11.2.2.4.5.1
        title: user ends the call
        in: P4
        upon: user release
        shall:
          - 1) generate RELEASE:
              - a) set callID = callID
              - b) set caller = caller
              - c) set callee = callee
          - 2) send RELEASE to peer
          - 3) stop TFP5
          - 4) store CFP3 = 1
          - 5) start TFP3
          - 6) enter P3

      - clause: 11.2.2.4.5.2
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

      - clause: 11.2.2.4.5.3
        title: the release is not acknowledged
        prevails: 11.2.2.4.5.2 does not test the counter, so it applies too. The limit would then mean nothing.
        in: P3
        upon: expiry TFP3
        if: CFP3 == CFP3Limit
        shall:
          - 1) release media
          - 2) start TFP7
          - 3) destroy callType
          - 4) enter P1

      - clause: 11.2.2.4.5.4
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
          - 4) stop TFP5
          - 5) start TFP7
          - 6) destroy callType
          - 7) enter P1

      - clause: 11.2.2.4.5.5
        title: the release is acknowledged
        in: P3
        upon: receive RELEASE_ACK
        shall:
          - 1) stop TFP3
          - 2) release media
          - 3) start TFP7
          - 4) destroy callType
          - 5) enter P1

      - clause: 11.2.2.4.5.6
        title: the call reaches its maximum duration
        in: P4
        upon: expiry TFP5
        shall:
          - 1) release media
          - 2) start TFP7
          - 3) destroy callType
          - 4) enter P1

      - clause: 11.2.2.4.5.7
        title: the call is forgotten
        in: P1
        upon: expiry TFP7
        shall:
          - 1) clear callID
          - 2) enter P0

      - clause: 11.2.2.4.5.8
        title: an upgrade gets no answer
        in: P4
        upon: expiry TFP1
        if: CFP1 == CFP1Limit
        shall:
          - 1) start TFP7
          - 2) stop TFP5
          - 3) destroy callType
          - 4) enter P1

      - clause: 11.2.2.4.5.9
        title: a downgrade gets no answer
        in: P4
        upon: expiry callType.TFP6
        if: callType.CFP6 == callType.CFP6Limit
        shall:
          - 1) start TFP7
          - 2) stop TFP5
          - 3) destroy callType
          - 4) enter P1

  callType:
    title: Call type control
    states:
      Q0: waiting for the call to be established
      Q1: in-progress private call
      Q2: in-progress emergency private call
    timers:
      TFP6: {purpose: emergency private call cancel retransmission, default: 40ms, setting: OffNetwork/Timers/TFP6}
      TFP8: {purpose: implicit downgrade, default: 180s, setting: OffNetwork/PrivateCall/CancelTimeout}
    counters:
      CFP6: {purpose: emergency private call cancel retransmission, limit: 3, setting: OffNetwork/Counters/CFP6}
    config:
      mayCallEmergency: {type: bool, default: true, title: the user may make emergency calls, setting: Common/PrivateCall/EmergencyCall/Authorised}
      mayEndEmergency: {type: bool, default: true, title: the user may end the other's emergency, setting: Common/PrivateCall/EmergencyCall/CancelPriority}
    stored:
      current: {type: CallType, title: current call type}
      priority: {type: CallType, title: current ProSe per-packet priority}
      emergencyOffer: {type: opaque, title: emergency offer SDP}
      emergencyAnswer: {type: opaque, title: emergency answer SDP}
    inputs:
      initiate: {}
      release: {}
      upgrade: {title: make the call an emergency, phrases: upgrade call to emergency}
      downgrade: {title: end the emergency and keep the call, phrases: cancel emergency private call}
    questions:
      inEmergency: {type: bool, title: the user's emergency alert is on, phrases: stored emergency state ...}
    effects:
      establish emergency media: {title: "set up the emergency's media session, unless it is up", with: [emergencyAnswer], phrases: establish media session based on SDP body of stored emergency answer SDP}
      restore media: {title: go back to the media session of the call's first answer, phrases: establish media session based on SDP body of stored answer SDP}
    terms:
      idle: {is: call.state == P0 || call.state == P1, phrases: by idle client}
      privatePriority: {is: PRIVATE_CALL, phrases: value corresponding to off-network private call}
      emergencyPriority: {is: EMERGENCY_PRIVATE_CALL, phrases: value corresponding to off-network emergency private call}
      isCaller: {is: call.caller == self, phrases: caller of emergency private call}
      isCallee: {is: call.callee == self, phrases: recipient of emergency private call}
    unhandled:
      receive: 11.2.3.4.8.1
      user: 11.2.3.4.8.2
      expiry: 11.2.3.4.8.3
    rules:
      - clause: 11.2.3.4.2
        title: user makes a call
        readings: {adds if idle: The rule applies where call control acts on the request.}
        in: Q0
        upon: user initiate
        if: idle
        shall:
          - 1) if inEmergency && mayCallEmergency:
              - a) store current = EMERGENCY_PRIVATE_CALL
              - b) store priority = emergencyPriority
          - 2) if !inEmergency:
              - a) if user.emergency && mayCallEmergency:
                  - i) store current = EMERGENCY_PRIVATE_CALL
                  - ii) store priority = emergencyPriority
              - b) if !user.emergency:
                  - i) store current = PRIVATE_CALL
                  - ii) store priority = privatePriority

      - clause: 11.2.3.4.3
        title: a call arrives
        in: Q0
        upon: receive SETUP
        if: idle
        shall:
          - 1) if SETUP.callType == EMERGENCY_PRIVATE_CALL:
              - a) store current = EMERGENCY_PRIVATE_CALL
              - b) store priority = emergencyPriority
          - 2) if SETUP.callType == PRIVATE_CALL:
              - a) store current = PRIVATE_CALL
              - b) store priority = privatePriority

      - clause: 11.2.3.4.4
        title: the call is up
        in: Q0
        upon: [receive ACCEPT, receive ACCEPT_ACK]
        shall:
          - 1) if current == EMERGENCY_PRIVATE_CALL:
              - a) start TFP8
              - b) enter Q2
          - 2) if current == PRIVATE_CALL:
              - a) enter Q1

      - clause: 11.2.3.4.5.1
        title: user upgrades the call
        readings:
          moves store call.caller = self: Step 3 goes before step 2, which would overwrite the only record of who the other user is.
        in: Q1
        upon: user upgrade
        if: mayCallEmergency
        shall:
          - 1) make emergencyOffer
          - 3) store call.callee = call.peer
          - 2) store call.caller = self
          - 4) make call.location
          - 5) store current = EMERGENCY_PRIVATE_CALL
          - 6) generate SETUP:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
              - d) set mode = AUTOMATIC_COMMENCEMENT_MODE
              - e) set callType = current
              - f) set offer = emergencyOffer
              - g) may give location: [set location = call.location]
          - 7) store priority = emergencyPriority
          - 8) send SETUP to call.peer
          - 9) store call.CFP1 = 1
          - 10) start call.TFP1
          - 11) stop TFP6
          - 12) enter Q2

      - clause: 11.2.3.4.5.2
        title: the upgrade is repeated
        in: Q2
        upon: expiry call.TFP1
        if: call.CFP1 < call.CFP1Limit
        shall:
          - 1) may locate: [make call.location]
          - 2) increment call.CFP1
          - 3) generate SETUP:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
              - d) set mode = AUTOMATIC_COMMENCEMENT_MODE
              - e) set callType = current
              - f) set offer = emergencyOffer
              - g) may give location: [set location = call.location]
          - 4) send SETUP to call.peer
          - 5) start call.TFP1
          - 6) remain

      - clause: 11.2.3.4.5.3
        title: the upgrade is accepted
        readings:
          omits if !establishedSDPBody: Only the host knows whether that media session is up, so the effect leaves one alone that is.
        in: Q2
        upon: receive ACCEPT
        if: ACCEPT.callID == call.callID
        shall:
          - 1) store emergencyAnswer = ACCEPT.answer
          - 2) generate ACCEPT_ACK:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
          - 3) send ACCEPT_ACK to call.peer
          - 4) stop call.TFP1
          - 5) if !running(TFP8): [start TFP8]
          - 6) establish emergency media
          - 7) remain

      - clause: 11.2.3.4.5.4
        title: the upgrade is rejected
        in: Q2
        upon: receive REJECT
        if: REJECT.callID == call.callID
        shall:
          - 1) stop call.TFP1
          - 2) store priority = privatePriority
          - 3) store current = PRIVATE_CALL
          - 4) enter Q1

      - clause: 11.2.3.4.5.5
        title: the upgrade gets no answer
        in: Q2
        upon: expiry call.TFP1
        if: call.CFP1 == call.CFP1Limit
        shall:
          - 1) clear current
          - 2) clear priority
          - 3) enter Q0

      - clause: 11.2.3.4.5.6
        title: the other user upgrades the call
        in: [Q1, Q2]
        upon: receive SETUP
        if: SETUP.callID == call.callID && SETUP.callType == EMERGENCY_PRIVATE_CALL
        shall:
          - 1) if call.mediaPossible:
              - a) make emergencyAnswer
              - b) store call.caller = SETUP.caller
              - c) store call.callee = self
              - d) generate ACCEPT:
                  - i) set callID = call.callID
                  - ii) set callee = call.callee
                  - iii) set caller = call.caller
                  - iv) set answer = emergencyAnswer
              - e) if state == Q1: [store priority = emergencyPriority]
              - f) if state == Q1: [stop TFP6]
              - g) if state == Q1: [start TFP8]
              - h) send ACCEPT to call.peer
              - i) if state == Q1: [store current = EMERGENCY_PRIVATE_CALL]
              - j) if state == Q1: [enter Q2]
              - else: [remain]
          - 2) else:
              - a) generate REJECT
              - b) set REJECT.callID = SETUP.callID
              - c) set REJECT.caller = SETUP.caller
              - d) set REJECT.callee = SETUP.callee
              - e) set REJECT.reason = pick(call.hidden, FAILED, MEDIA_FAILURE)
              - f) send REJECT to call.peer
              - g) remain

      - clause: 11.2.3.4.6.1
        title: user ends the emergency
        in: Q2
        upon: user downgrade
        if: isCaller || isCallee && mayEndEmergency
        shall:
          - 1) generate CANCEL:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
          - 2) send CANCEL to call.peer
          - 3) stop call.TFP1
          - 4) stop TFP8
          - 5) store CFP6 = 1
          - 6) start TFP6
          - 7) store current = PRIVATE_CALL
          - 8) enter Q1

      - clause: 11.2.3.4.6.2
        title: the downgrade is repeated
        in: Q1
        upon: expiry TFP6
        if: CFP6 < CFP6Limit
        shall:
          - 1) generate CANCEL:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
          - 2) send CANCEL to call.peer
          - 3) increment CFP6
          - 4) start TFP6
          - 5) remain

      - clause: 11.2.3.4.6.3
        title: the downgrade is acknowledged
        in: Q1
        upon: receive CANCEL_ACK
        if: CANCEL_ACK.callID == call.callID
        shall:
          - 1) stop TFP6
          - 2) restore media
          - 3) store priority = privatePriority
          - 4) remain

      - clause: 11.2.3.4.6.4
        title: the downgrade gets no answer
        in: Q1
        upon: expiry TFP6
        if: CFP6 == CFP6Limit
        shall:
          - 1) clear current
          - 2) clear priority
          - 3) enter Q0

      - clause: 11.2.3.4.6.5
        title: the other user ends the emergency
        in: [Q1, Q2]
        upon: receive CANCEL
        if: CANCEL.callID == call.callID
        shall:
          - 1) generate CANCEL_ACK:
              - a) set callID = call.callID
              - b) set callee = self
              - c) set caller = CANCEL.caller
          - 2) send CANCEL_ACK to call.peer
          - 3) if state == Q2: [stop TFP8]
          - 4) restore media
          - 5) store priority = privatePriority
          - 6) if state == Q2: [enter Q1, store current = PRIVATE_CALL]

      - clause: 11.2.3.4.6A
        title: the emergency runs out
        in: Q2
        upon: expiry TFP8
        shall:
          - 1) restore media
          - 2) store priority = privatePriority
          - 3) store current = PRIVATE_CALL
          - 4) enter Q1

      - clause: 11.2.3.4.7
        title: either user ends the call
        in: [Q1, Q2]
        upon: [user release, receive RELEASE]
        shall:
          - 1) clear current
          - 2) if state == Q2: [stop call.TFP1]
          - 3) if state == Q1: [stop TFP6]
          - 4) if state == Q2: [stop TFP8]
          - 5) clear priority
          - 6) enter Q0

      - clause: 11.2.3.4.7A
        title: the answer arrives again
        in: Q1
        upon: receive ACCEPT
        if: ACCEPT.callID == call.callID
        shall:
          - 1) generate ACCEPT_ACK:
              - a) set callID = call.callID
              - b) set caller = call.caller
              - c) set callee = call.callee
          - 2) send ACCEPT_ACK to call.peer
          - 3) remain

  ue:
    title: Private call
    parts: [call, callType]

observers:
  media:
    of: call
    title: a media session exists
    type: bool
    updates:
      - {when: establish media, do: store media = true}
      - {when: release media, do: clear media}
  ringing:
    of: call
    title: the call waits for this user's answer
    type: bool
    updates:
      - {when: send RINGING, do: store ringing = true}
      - {when: user accept, do: clear ringing}
      - {when: enter P1, do: clear ringing}
  over:
    of: call
    title: the calls that have ended at this UE
    type: set of token
    updates:
      - {when: enter P1, do: add callID to over}
  ranOut:
    of: ue
    title: TFP5 or TFP8 has run out here, which the other end is not told and learns from its own timer
    type: bool
    updates:
      - {when: expiry TFP5, do: store ranOut = true}
      - {when: expiry TFP8, do: store ranOut = true}

properties:
  ends-agree:
    meaning: Once users and losses stop, both ends agree on whether a call is up, without waiting for it to run out.
    eventually: all(a, ue, all(b, ue, implies(a.call.state == P4 && !b.ranOut, b.call.state == P4 && a.callID == b.callID)))
    quiet: &settling [user, loss, expiry TFP5, expiry TFP8]
  call-type-agreed:
    meaning: Once users and losses stop, both ends agree on whether their call is an emergency, without waiting for it to run out.
    eventually: all(a, ue, all(b, ue, implies(a.call.state == P4 && b.call.state == P4 && !a.ranOut && !b.ranOut, a.callType.state == b.callType.state)))
    quiet: *settling
  no-media-without-consent:
    meaning: A call that rings gets no media, and does not come up, before its user accepts it.
    always:
      - {of: call, when: establish media, that: "!ringing"}
      - {of: call, when: enter P4, that: "!ringing"}
  no-ghost-call:
    meaning: A call that has ended at a UE does not ring or connect there again.
    always:
      - {of: call, when: enter P5, that: "!contains(over, callID)"}
  ended-by-its-own-release:
    meaning: A release ends only the call that it names.
    always:
      - {of: call, when: after receive RELEASE, that: "implies(state != old(state), RELEASE.callID == old(callID))"}
  media-is-released:
    meaning: A UE whose call is over has no media session.
    always: all(u, ue, implies(u.call.state == P0 || u.call.state == P1, !u.media))
  call-id-cleared:
    meaning: A UE in P0 stores no call identifier.
    always: all(u, ue, implies(u.call.state == P0, !has(u.callID)))
  idle-is-clean:
    meaning: A UE in P0 has no running timer and no call type control. Its media is the matter of media-is-released.
    always:
      - all(u, ue, implies(u.call.state == P0, !u.running(TFP1) && !u.running(TFP2) && !u.running(TFP3) && !u.running(TFP4) && !u.running(TFP5) && !u.running(TFP7)))
      - all(u, ue, implies(u.call.state == P0, !u.running(TFP9) && !u.exists(callType)))
  never-stranded:
    meaning: A UE outside P0 has a timer running that leads it on.
    always:
      - all(u, ue, implies(u.call.state == P1, u.running(TFP7)))
      - all(u, ue, implies(u.call.state == P2, u.running(TFP1) || u.running(TFP9)))
      - all(u, ue, implies(u.call.state == P3, u.running(TFP3)))
      - all(u, ue, implies(u.call.state == P4, u.running(TFP5)))
      - all(u, ue, implies(u.call.state == P5, u.running(TFP2) || u.running(TFP4)))
  returns-to-idle:
    meaning: Once users go quiet, every UE is back in P0.
    eventually: all(u, ue, u.call.state == P0)
  call-is-shared:
    meaning: Two UEs can be in one call, with media.
    sometimes: some(a, ue, some(b, ue, a != b && a.call.state == P4 && b.call.state == P4 && a.media && b.media && same(a.callID, b.callID)))
  request-is-complete:
    meaning: Every request has the mode and the call type that its layout requires.
    always:
      - {of: call, when: send SETUP, that: has(SETUP.mode) && has(SETUP.callType)}
  # The rest say what the procedures are for, so that a mutant of the rules cannot pass unnoticed.
  no-stale-timer:
    meaning: No timer outlives the wait or the call that it belongs to.
    always:
      - all(u, ue, implies(u.running(TFP1), u.call.state == P2 || u.callType.state == Q2) && implies(u.running(TFP3), u.call.state == P3))
      - all(u, ue, implies(u.running(TFP2), u.call.state == P5) && implies(u.running(TFP4), u.call.state == P5))
      - all(u, ue, implies(u.running(TFP5), u.call.state == P4) && implies(u.running(TFP7), u.call.state == P1))
      - all(u, ue, implies(u.running(TFP9), u.call.state == P2) && implies(u.running(TFP6), u.callType.state == Q1) && implies(u.running(TFP8), u.callType.state == Q2))
  call-is-described:
    meaning: What a UE stores of a call, and what it sends, name that call and its two users.
    always:
      - all(u, ue, implies(u.call.state != P0 && u.call.state != P1, has(u.callID) && has(u.caller) && has(u.callee) && (u.caller == u) != (u.callee == u)))
      - all(u, ue, implies(u.call.state == P4, u.media && has(u.answer)))
      - all(u, ue, u.exists(callType) == (u.call.state != P0 && u.call.state != P1))
      - {of: call, when: send SETUP, that: SETUP.callID == callID && SETUP.caller == caller && SETUP.callee == callee && author(SETUP.offer) == self}
      - {of: call, when: send RINGING, that: RINGING.callID == callID && RINGING.caller == caller && RINGING.callee == self}
      - {of: call, when: send ACCEPT, that: ACCEPT.callID == callID && ACCEPT.caller == caller && ACCEPT.callee == self && author(ACCEPT.answer) == self}
      - {of: call, when: send ACCEPT_ACK, that: ACCEPT_ACK.callID == callID && ACCEPT_ACK.caller == caller && ACCEPT_ACK.callee == callee}
      - {of: call, when: send REJECT, that: REJECT.callID == callID && has(REJECT.caller) && REJECT.callee == self && has(REJECT.reason)}
      - {of: call, when: send RELEASE, that: RELEASE.callID == callID && RELEASE.caller == caller && RELEASE.callee == callee}
      - {of: call, when: send RELEASE_ACK, that: "implies(has(callID), RELEASE_ACK.callID == callID && RELEASE_ACK.caller == caller && RELEASE_ACK.callee == callee)"}
      - {of: call, when: send CANCEL, that: CANCEL.callID == callID && CANCEL.caller == caller && CANCEL.callee == callee}
      - {of: call, when: send CANCEL_ACK, that: CANCEL_ACK.callID == callID && has(CANCEL_ACK.caller) && CANCEL_ACK.callee == self}
  user-is-obeyed:
    meaning: What the user asks has its effect, and the other UE is told.
    always:
      - {of: call, when: after user initiate, that: 'mayCall && state == P2 && did("send SETUP") && CFP1 == 1 && callee == user.callee && !contains(over, callID)'}
      - {of: call, when: after user initiate, that: "implies(mayAutomatic && mayManual, (mode == AUTOMATIC_COMMENCEMENT_MODE) == user.automatic)"}
      - {of: call, when: after user cancel, that: state == P3 && did("send RELEASE")}
      - {of: call, when: after user accept, that: 'pick(did("send REJECT"), state == P1, state == P5 && did("send ACCEPT") && media && running(TFP4) && CFP4 == 1 && !running(TFP2))'}
      - {of: call, when: after user reject, that: state == P1 && did("send REJECT")}
      - {of: call, when: after user release, that: 'implies(old(state) == P4, state == P3 && did("send RELEASE") && CFP3 == 1)'}
  peer-is-answered:
    meaning: Each message of the call gets its answer, and moves the call on.
    always:
      - of: call
        when: after receive SETUP
        that: >-
          implies(has(SETUP.mode) && (old(state) == P0 || old(state) == P1), pick(SETUP.callID == old(callID), !handled, callID == SETUP.callID && caller == sender && (did("send REJECT")
          || state == P5 && pick(SETUP.mode == MANUAL_COMMENCEMENT_MODE, did("send RINGING") && running(TFP2), did("send ACCEPT") && media && CFP4 == 1))))
      - of: call
        when: after receive ACCEPT
        that: implies(old(state) == P2, pick(ACCEPT.callID == callID, state == P4 && did("send ACCEPT_ACK") && did("start originating floor") && !running(TFP1), state == P2))
      - {of: call, when: after receive ACCEPT_ACK, that: 'implies(old(state) == P5, state == P4 && did("start terminating floor") && !running(TFP4))'}
      - {of: call, when: after receive RINGING, that: state == old(state)}
      - {of: call, when: after receive REJECT, that: "implies(old(state) == P2, pick(REJECT.callID == old(callID), state == P1, state == P2))"}
      - {of: call, when: after receive RELEASE, that: 'implies(old(state) == P1 || old(state) == P4 || old(state) == P5, state == P1 && did("send RELEASE_ACK"))'}
      - {of: call, when: after receive RELEASE, that: "implies(old(state) == P4, !media)"}
      - {of: call, when: after receive RELEASE_ACK, that: "implies(old(state) == P3, state == P1 && !media && !running(TFP3))"}
  messages-are-repeated:
    meaning: A request, an answer and a release are repeated up to their limits. Then, or when a wait runs out, the UE gives up.
    always:
      - of: call
        when: after expiry TFP1
        that: >-
          implies(old(state) == P2 && has(mode), pick(old(CFP1) < CFP1Limit, state == P2 && did("send SETUP") && CFP1 == old(CFP1) + 1 && running(TFP1),
          !did("send SETUP") && pick(mode == MANUAL_COMMENCEMENT_MODE, state == P2, state == P1)))
      - of: call
        when: after expiry TFP3
        that: implies(old(state) == P3, pick(old(CFP3) < CFP3Limit, state == P3 && did("send RELEASE") && CFP3 == old(CFP3) + 1, state == P1 && !media))
      - of: call
        when: after expiry TFP4
        that: implies(old(state) == P5, pick(old(CFP4) < CFP4Limit, state == P5 && did("send ACCEPT") && CFP4 == old(CFP4) + 1, state == P1))
      - {of: call, when: after expiry TFP2, that: 'implies(old(state) == P5, state == P1 && did("send REJECT"))'}
      - {of: call, when: after expiry TFP9, that: "implies(old(state) == P2, state == P1)"}
      - {of: call, when: after expiry TFP5, that: "implies(old(state) == P4, state == P1 && !media)"}
  type-follows-state:
    meaning: The stored type is that of the call type control's state, and an emergency has its priority and a timer that ends it.
    always:
      - all(u, ue, implies(u.callType.state == Q1, u.current == PRIVATE_CALL && (u.priority == PRIVATE_CALL || u.running(TFP6))))
      - all(u, ue, implies(u.callType.state == Q2, u.current == EMERGENCY_PRIVATE_CALL && u.priority == u.current && (u.running(TFP8) || u.running(TFP1))))
      - all(u, ue, implies(u.call.state == P4 && has(u.current), u.callType.state != Q0))
      - {of: ue, when: after user initiate, that: "implies(mayCallEmergency, has(current) && priority == current && (user.emergency || inEmergency) == (current == EMERGENCY_PRIVATE_CALL))"}
      - {of: ue, when: after receive SETUP, that: "implies(old(call.state) != P5 && call.state == P5 && has(SETUP.callType), current == SETUP.callType && priority == current)"}
  emergency-is-signalled:
    meaning: An upgrade and a downgrade are sent, repeated and answered, and the media follows them.
    always:
      - {of: ue, when: after user upgrade, that: 'mayCallEmergency && callType.state == Q2 && did("send SETUP") && caller == self && CFP1 == 1'}
      - {of: ue, when: after user downgrade, that: '(caller == self || mayEndEmergency) && callType.state == Q1 && did("send CANCEL") && running(TFP6) && CFP6 == 1'}
      - of: ue
        when: after receive SETUP
        that: >-
          implies(old(callType.state) != Q0 && SETUP.callID == callID && SETUP.callType == EMERGENCY_PRIVATE_CALL,
          pick(did("send REJECT"), callType.state == old(callType.state), did("send ACCEPT") && callType.state == Q2 && caller == sender))
      - of: ue
        when: after receive ACCEPT
        that: >-
          implies(old(callType.state) != Q0 && ACCEPT.callID == callID, did("send ACCEPT_ACK") && callType.state == old(callType.state)
          && implies(callType.state == Q2, did("establish emergency media") && has(emergencyAnswer) && !running(TFP1)))
      - {of: ue, when: after receive REJECT, that: "implies(old(callType.state) == Q2 && REJECT.callID == callID, callType.state == Q1)"}
      - {of: ue, when: after receive CANCEL, that: 'implies(old(callType.state) != Q0 && CANCEL.callID == callID, callType.state == Q1 && did("send CANCEL_ACK") && did("restore media"))'}
      - {of: ue, when: after receive CANCEL_ACK, that: 'implies(old(callType.state) == Q1 && CANCEL_ACK.callID == callID, callType.state == Q1 && !running(TFP6) && did("restore media"))'}
      - {of: ue, when: after expiry TFP8, that: 'implies(old(callType.state) == Q2, callType.state == Q1 && did("restore media"))'}
      - {of: ue, when: after expiry TFP1, that: 'implies(old(callType.state) == Q2, pick(old(CFP1) < CFP1Limit, callType.state == Q2 && did("send SETUP") && CFP1 == old(CFP1) + 1, callType.state == Q0 && call.state != P4))'}
      - {of: ue, when: after expiry TFP6, that: 'pick(old(CFP6) < CFP6Limit, callType.state == Q1 && did("send CANCEL") && CFP6 == old(CFP6) + 1, callType.state == Q0 && call.state != P4)'}
      - {of: ue, when: after user release, that: "callType.state == Q0 && !has(current) && !has(priority)"}

worlds:
  ideal:
    meaning: One user calls the other, in either mode. The caller may give up, the callee may answer, and either may end it. The network delays messages but keeps each sender's order.
    actors: &one-call
      caller:
        machine: ue
        inputs: {initiate: 1, cancel: 1, release: 1}
        config: &permitted {mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true, mayCallEmergency: true, mayEndEmergency: true}
        values: &plainly {emergency: [false], inEmergency: [false], mediaPossible: [true], secure: [false], offerHasKey: [false], hideReason: [false], may: [false]}
      callee: {machine: ue, inputs: {accept: 1, release: 1}, config: *permitted, values: *plainly}
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      no-media-without-consent:
        reason: An acknowledgement brings up a call that still rings. Here that takes a request that outlasts TFP7, which real durations rule out.
        by: [11.2.2.4.3.4]
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [11.2.2.4.3.2, 11.2.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.3.5, 11.2.2.4.4.2, 11.2.2.4.4.6, 11.2.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports can outlast TFP7. Real durations rule that out.
        by: [11.2.2.4.5.7]
      no-stale-timer:
        reason: A call that an acknowledgement brings up while it rings keeps TFP2.
        by: [11.2.2.4.3.4, 11.2.3.4.4]
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *one-call
    network: [loss]
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      no-media-without-consent:
        reason: An acknowledgement brings up a call that still rings. Here that takes a request that outlasts TFP7, which real durations rule out.
        by: [11.2.2.4.3.4]
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [11.2.2.4.3.2, 11.2.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.3.5, 11.2.2.4.4.2, 11.2.2.4.4.6, 11.2.2.4.4.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports can outlast TFP7. Real durations rule that out.
        by: [11.2.2.4.5.7]
      no-stale-timer:
        reason: A call that an acknowledgement brings up while it rings keeps TFP2.
        by: [11.2.2.4.3.4, 11.2.3.4.4]
  timed:
    meaning: As ideal, with real durations and messages that take at most 10 ms.
    actors: *one-call
    delay: 10ms
    timers: &minute {TFP5: 1m}
    expect:
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.4.8]
  timed-lossy:
    meaning: As timed, and any message may be lost.
    actors: *one-call
    network: [loss]
    delay: 10ms
    timers: *minute
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.3.5, 11.2.2.4.4.6, 11.2.2.4.4.8]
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
        by: [11.2.2.4.4.7]
      no-stale-timer:
        reason: Rejecting does not stop TFP4.
        by: [11.2.2.4.4.7]
  refused:
    meaning: A call may be protected, its signature bad and its media impossible. The user may be located, and may hide a reason.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: {inEmergency: [false]}}
      callee: {machine: ue, inputs: {accept: 1}, config: *permitted}
    in flight: 1
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [11.2.2.4.3.2, 11.2.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.3.5, 11.2.2.4.4.2, 11.2.2.4.4.3, 11.2.2.4.4.6]
      call-id-cleared:
        reason: A bad signature leaves the UE in P0 with the identifier stored and no TFP7 to clear it.
        by: [11.2.2.4.3.2]
      idle-is-clean:
        reason: A timer that no-stale-timer reports can outlast TFP7. Real durations rule that out.
        by: [11.2.2.4.5.7]
      no-stale-timer:
        reason: A bad signature does not stop TFP4 after an automatic answer, and its rejection does not stop the caller's TFP8.
        by: [11.2.2.4.4.3, 11.2.3.4.5.4]
  both-call:
    meaning: Each user may call the other, with real durations.
    long: true
    actors:
      ue: {count: 2, inputs: {initiate: 1, accept: 1}, config: *permitted, values: *plainly}
    delay: 10ms
    timers: *minute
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
      ended-by-its-own-release:
        reason: No procedure compares a release's call identifier, so a new call's release ends the old one.
        by: [11.2.2.4.5.4, 11.2.3.4.7]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.4.2, 11.2.2.4.4.8]
  unauthorised:
    meaning: The caller has any set of permissions, and may ask for an emergency call or have an alert on.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: {mayHideReason: true, mayEndEmergency: true}, values: {secure: [false], may: [false]}}
      callee: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [11.2.2.4.3.2, 11.2.2.4.4.1]
      media-is-released:
        reason: The callee sets up media when it answers, and no way from P5 to P1 releases it.
        by: [11.2.2.4.3.5]
      never-stranded:
        reason: A request with no mode runs out of repeats, and neither 11.2.2.4.2.4 nor .5 applies.
        by: [no rule for expiry TFP1]
      returns-to-idle: A request with no mode leaves the caller in P2 for ever.
      request-is-complete:
        reason: A mode or a type that is not permitted is not stored, and the request goes out all the same.
        by: [11.2.2.4.2.1, 11.2.2.4.2.2]
      no-deadlock: A request with no mode leaves the caller in P2 for ever.
  emergency:
    meaning: In an automatic call, one user may upgrade it, and either may end the emergency, with real durations.
    actors:
      caller:
        machine: ue
        inputs: {initiate: 1, downgrade: 1}
        config: *permitted
        values: &automatically {automatic: [true], emergency: [false], inEmergency: [false], mediaPossible: [true], secure: [false], offerHasKey: [false], may: [false]}
      callee: {machine: ue, inputs: {upgrade: 1, downgrade: 1, release: 1}, config: *permitted, values: *automatically}
    delay: 10ms
    timers: &emergency {TFP5: 1m, TFP8: 30s}
    expect:
      no-stale-timer:
        reason: The maximum duration does not stop an upgrade's TFP1.
        by: [11.2.2.4.5.6]
  emergency-lossy:
    meaning: The callee may upgrade an automatic call and end the emergency, with real durations, and any message may be lost.
    long: true
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *automatically}
      callee: {machine: ue, inputs: {upgrade: 1, downgrade: 1}, config: *permitted, values: *automatically}
    network: [loss]
    delay: 10ms
    timers: *emergency
    expect:
      ends-agree: A callee whose answer is not acknowledged gives up and tells nobody, while the caller is in the call (11.2.2.4.3.5 and 11.2.2.4.4.6).
      media-is-released:
        reason: A call that ends because an answer, an upgrade or a downgrade is not acknowledged keeps its media session.
        by: [11.2.2.4.3.5, 11.2.2.4.5.8, 11.2.2.4.5.9]
      no-stale-timer:
        reason: Neither the maximum duration nor the other user's downgrade stops an upgrade's TFP1.
        by: [11.2.2.4.5.6]
  emergency-untimed:
    meaning: The caller may upgrade an automatic call, with a location. The callee may be unable to follow.
    actors:
      caller: {machine: ue, inputs: {initiate: 1, upgrade: 1}, config: *permitted, values: {automatic: [true], emergency: [false], inEmergency: [false], secure: [false], may: [true]}}
      callee: {machine: ue, inputs: [], config: *permitted, values: {offerHasKey: [false], hideReason: [false]}}
    in flight: 1
    expect:
      call-type-agreed: The callee refuses an upgrade and accepts its repeat, which the caller, back in Q1, only acknowledges (11.2.3.4.7A).
      no-ghost-call:
        reason: A repeated request that outlasts TFP7 is a new call. Real durations rule that out.
        by: [11.2.2.4.3.2]
      media-is-released:
        reason: A call that ends because an answer, an upgrade or a downgrade is not acknowledged keeps its media session.
        by: [11.2.2.4.3.5, 11.2.2.4.5.8]
      idle-is-clean:
        reason: A timer that no-stale-timer reports can outlast TFP7. Real durations rule that out.
        by: [11.2.2.4.5.7]
      no-stale-timer:
        reason: The maximum duration does not stop an upgrade's TFP1.
        by: [11.2.2.4.5.6]
