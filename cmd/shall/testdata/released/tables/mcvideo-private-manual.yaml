# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-private-manual
title: MCVideo on-network private call, manual commencement
source: {document: 3GPP TS 23.281, version: pCR to v0.3.0, clause: 7.2.2.3.2.2}

notes:
  - The table is model-transcribed from a Stage 2 flow whose figure we lack. The states and the timer are our own.
  - The called client is in manual commencement mode, by pre-condition 3, so step 3's check of that setting always passes.
  - Step 3 checks the right to call in manual mode, with no condition, so a caller who names no mode needs it too.
  - The server's machine is for one called user. Step 2's service identifier only routes the request, and is left out.
  - "Assumed: step 4's request also repeats the called user and the mode that was asked for."
  - The offer is video with audio, and the server may take the audio out. That stands for step 4's subset of media types.
  - "Assumed: a failed check in step 3, and the failure response of step 8, reach the caller as a failure response."
  - "Assumed: a user has not accepted (step 8) who rejects the call or lets it ring out. The ringing time is ours."
  - "Assumed: with no designated UE, step 4's request goes to every registered UE, and the first final response decides."
  - "Assumed: the called client sets up its media as it accepts, since no message tells it of step 9."
  - The clause neither cancels nor ends a call, so neither does the table. Transmission control is left open by the editor's note.

types:
  Reason: {NOT_AUTHORISED: 1}

messages:
  REQUEST:
    title: MCVideo private call request
    fields:
      caller: identity
      called: {type: text, title: the invited user's ID}
      sdp: opaque
      audio: {type: bool, title: the offer has audio as well as video}
      manual: {type: bool, title: the caller asks for manual commencement}
  PROGRESS: progress indication
  RINGING: MCVideo ringing
  RESPONSE:
    title: MCVideo private call response
    fields: {sdp: opaque, audio: bool}
  FAILURE:
    title: call failure response
    fields: {reason: Reason}

machines:
  caller:
    title: Calling MCVideo client
    states:
      Idle: in no call
      Calling: waiting for the response
      InCall: {title: media is established, final: true}
    config:
      asksManual: {type: bool, title: "the user selects manual commencement, and does not leave the mode unsaid"}
      called: {type: text, title: the user to call, default: &called "sip:user2@example.org"}
    stored:
      sdp: {type: opaque, title: "its offer, then the answer"}
      audio: {type: bool, title: the call has audio}
    inputs:
      initiate: {title: call the other user, counted: true}
    effects:
      show progress: {title: tell the user that the setup goes on}
      play ringback: {title: tell the user that the other is being alerted}
      notify failure: {title: tell the user that the call failed}
      establish media: {title: set up the media plane, with: [sdp, audio]}
    rules:
      - clause: 7.2.2.3.2.2 steps 1-2
        title: user calls another
        in: Idle
        upon: user initiate
        shall:
          - make sdp
          - send REQUEST: {caller: self, called: called, sdp: sdp, audio: true, manual: asksManual}
        enter: Calling

      - clause: 7.2.2.3.2.2 step 5
        case: show
        title: the caller learns of progress
        in: Calling
        upon: receive PROGRESS
        shall:
          - show progress

      - clause: 7.2.2.3.2.2 step 6b
        case: ringback
        title: the caller learns of the ringing
        in: Calling
        upon: receive RINGING
        shall:
          - play ringback

      - clause: 7.2.2.3.2.2 step 8
        case: failed
        title: the caller learns of failure
        in: Calling
        upon: receive FAILURE
        shall:
          - notify failure
        enter: Idle

      - clause: 7.2.2.3.2.2 step 10
        title: the caller sets up media
        in: Calling
        upon: receive RESPONSE
        shall:
          - store sdp = RESPONSE.sdp
          - store audio = RESPONSE.audio
          - establish media
        enter: InCall

  server:
    title: MCVideo server
    states:
      Idle: no call
      Inviting: the request has gone to the called user
      Ringing: the called user is being alerted
      InCall: {title: the call is established, final: true}
    config:
      callerAuthorised: {type: bool, title: the caller may make private calls}
      calleeAuthorised: {type: bool, title: the called user may receive them}
      manualAuthorised: {type: bool, title: the caller may call in manual commencement mode}
      allowsAudio: {type: bool, title: it leaves the audio in the offer}
      registered: {type: set of identity, title: the called user's UEs}
      designates: {type: bool, title: the called user has designated a UE}
      designated: {type: identity, title: that UE}
    stored:
      origin: {type: identity, title: the calling client}
    flags:
      progressed: {title: progress has been indicated, from: user indicate progress, until: [Idle, Ringing]}
    inputs:
      indicate progress: {title: "the server's own choice, between steps 3 and 6b"}
    rules:
      - clause: 7.2.2.3.2.2 steps 3-4
        case: designated UE
        title: the server calls the designated UE
        in: Idle
        upon: receive REQUEST
        if: callerAuthorised && calleeAuthorised && manualAuthorised && designates
        shall:
          - store origin = sender
          - send REQUEST to designated: &offer {caller: REQUEST.caller, called: REQUEST.called, sdp: REQUEST.sdp, audio: REQUEST.audio && allowsAudio, manual: REQUEST.manual}
        enter: Inviting

      - clause: 7.2.2.3.2.2 steps 3-4
        case: every UE
        title: the server calls every registered UE
        in: Idle
        upon: receive REQUEST
        if: callerAuthorised && calleeAuthorised && manualAuthorised && !designates
        shall:
          - store origin = sender
          - send REQUEST to registered: *offer
        enter: Inviting

      - clause: 7.2.2.3.2.2 step 3
        title: a check of authorisation fails
        in: Idle
        upon: receive REQUEST
        if: otherwise
        shall:
          - send FAILURE to sender: {reason: NOT_AUTHORISED}

      - clause: 7.2.2.3.2.2 step 5
        case: indicate
        title: the server indicates progress
        in: Inviting
        upon: user indicate progress
        if: "!progressed"
        shall:
          - send PROGRESS to origin

      - clause: 7.2.2.3.2.2 step 6b
        case: pass on
        title: the server passes on the ringing
        in: Inviting
        upon: receive RINGING
        shall:
          - send RINGING to origin
        enter: Ringing

      - clause: 7.2.2.3.2.2 step 8
        case: pass on
        title: the server passes on the failure
        in: [Inviting, Ringing]
        upon: receive FAILURE
        shall:
          - send FAILURE to origin: {reason: none}
        enter: Idle

      - clause: 7.2.2.3.2.2 step 9
        title: the server passes on the acceptance
        in: [Inviting, Ringing]
        upon: receive RESPONSE
        shall:
          - send RESPONSE to origin: {sdp: RESPONSE.sdp, audio: RESPONSE.audio}
        enter: InCall

  callee:
    title: Called MCVideo client
    states:
      Idle: in no call
      Alerting: waiting for the user
      InCall: {title: media is established, final: true}
    config:
      user: {type: text, title: its user's ID, default: *called}
    timers:
      TRing: {purpose: waiting for the user, default: 30s}
    stored:
      peer: {type: identity, title: the calling user}
      offer: {type: opaque, title: SDP offer}
      answer: {type: opaque, title: SDP answer}
      audio: {type: bool, title: the call has audio}
    inputs:
      accept: {title: accept the call}
      reject: {title: reject the call}
    effects:
      alert user: {title: "ring, and show who calls", with: [peer]}
      establish media: {title: set up the media plane, with: [offer, audio]}
    rules:
      - clause: 7.2.2.3.2.2 step 6a
        title: the called client rings
        in: Idle
        upon: receive REQUEST
        shall:
          - store peer = REQUEST.caller
          - store offer = REQUEST.sdp
          - store audio = REQUEST.audio
          - alert user
          - send RINGING
          - start TRing
        enter: Alerting

      - clause: 7.2.2.3.2.2 steps 7-8
        title: the user accepts
        note: The last step is this client's half of step 10.
        in: Alerting
        upon: user accept
        shall:
          - stop TRing
          - make answer
          - send RESPONSE: {sdp: answer, audio: audio}
          - establish media
        enter: InCall

      - clause: 7.2.2.3.2.2 step 8
        case: rejected
        title: the user rejects
        in: Alerting
        upon: user reject
        shall:
          - stop TRing
          - send FAILURE: {reason: none}
        enter: Idle

      - clause: 7.2.2.3.2.2 step 8
        case: unanswered
        title: the user does not answer
        in: Alerting
        upon: expiry TRing
        shall:
          - send FAILURE: {reason: none}
        enter: Idle

observers:
  sending:
    title: the caller has a media plane
    of: caller
    type: bool
    updates:
      - {when: establish media, do: store sending = true}
  receiving:
    title: the called client has a media plane
    of: callee
    type: bool
    updates:
      - {when: establish media, do: store receiving = true}
  consented:
    title: its user has accepted
    of: callee
    type: bool
    updates:
      - {when: user accept, do: store consented = true}
  manual:
    title: the request asked for manual commencement
    of: server
    type: bool
    updates:
      - {when: receive REQUEST, do: store manual = REQUEST.manual}
  rang:
    title: it has alerted its user
    of: callee
    type: bool
    updates:
      - {when: alert user, do: store rang = true}

properties:
  no-media-without-consent:
    meaning: Neither end has media unless the called user was alerted and accepted, on the UE that answered.
    always:
      - all(b, callee, implies(b.receiving, b.rang && b.consented))
      - all(a, caller, implies(a.sending, some(b, callee, b == author(a.sdp) && b.consented)))
  only-designated-ue-rings:
    meaning: If the called user has designated a UE, no other rings.
    always: all(s, server, all(b, callee, implies(s.designates && b.rang, b == s.designated)))
  only-authorised-calls-ring:
    meaning: A UE rings only if both users are authorised, and the caller may use manual commencement. No other call is refused.
    always:
      - all(s, server, all(b, callee, implies(b.rang, s.callerAuthorised && s.calleeAuthorised && s.manualAuthorised)))
      - of: server
        when: after receive REQUEST
        that: did("send FAILURE") == !(callerAuthorised && calleeAuthorised && manualAuthorised) && did("send FAILURE") == (state == Idle)
  ends-agree-on-media:
    meaning: The called client gets a request for its user, with the caller's identity, mode and offer, less what the server took out, and both ends use the same media types.
    always:
      - all(a, caller, all(s, server, all(b, callee, implies(b.state != Idle, b.peer == a && author(b.offer) == a && b.audio == s.allowsAudio))))
      - {of: server, when: send REQUEST, that: REQUEST.manual == manual}
      - {of: caller, when: send REQUEST, that: REQUEST.manual == asksManual}
      - {of: callee, when: receive REQUEST, that: REQUEST.called == user}
      - all(a, caller, all(s, server, implies(a.sending, a.audio == s.allowsAudio)))
  progress-comes-before-ringing:
    meaning: Progress is indicated at most once, after step 3 and before step 6b.
    always:
      - {of: server, when: send PROGRESS, that: state == Inviting && !old(progressed)}
      - {of: server, when: after receive RINGING, that: did("send RINGING") == (old(state) == Inviting) && state != Inviting}
      - all(s, server, implies(s.state == Ringing, some(b, callee, b.rang)))
      - {of: server, when: after user indicate progress, that: state == Inviting}
  refusal-gives-no-reason:
    meaning: A user who does not accept gives no reason, and only the server's own refusal has one.
    always:
      - {of: server, when: receive FAILURE, that: "!has(FAILURE.reason)"}
      - {of: server, when: send FAILURE, that: has(FAILURE.reason) == (state == Idle)}
  user-decides:
    meaning: A user who is alerted can accept or reject, and the server passes the first decision on even if it missed the ringing.
    always:
      - all(b, callee, b.can("accept") == (b.state == Alerting) && b.can("reject") == (b.state == Alerting))
      - {of: server, when: after receive RESPONSE, that: did("send RESPONSE") == (old(state) == Inviting || old(state) == Ringing)}
      - {of: server, when: after receive FAILURE, that: did("send FAILURE") == (old(state) == Inviting || old(state) == Ringing)}
  caller-is-told:
    meaning: The calling user is shown the progress, the ringing and the failure that the server sends.
    always:
      - {of: caller, when: after receive PROGRESS, that: did("show progress") && state == Calling}
      - {of: caller, when: after receive RINGING, that: did("play ringback") && state == Calling}
      - {of: caller, when: after receive FAILURE, that: did("notify failure") && state == Idle}
  state-is-true:
    meaning: Media exists exactly in a call, the ringing time runs exactly while a client rings, and the server is in a call only if it was accepted.
    always:
      - all(a, caller, a.sending == (a.state == InCall))
      - all(b, callee, b.receiving == (b.state == InCall) && b.running(TRing) == (b.state == Alerting))
      - all(s, server, implies(s.state == InCall, some(b, callee, b.consented)))
      - all(a, caller, all(s, server, implies(a.sending, s.state == InCall) && implies(a.state == Idle, s.state == Idle)))
  caller-gets-an-answer:
    meaning: The caller learns the result, even if the called user does nothing.
    eventually: all(a, caller, a.state != Calling)
    quiet: [user, loss]
  designated-ue-is-not-alone:
    meaning: A designated UE that has set up media is joined by the caller.
    eventually: all(s, server, all(b, callee, implies(s.designates && b.receiving, some(a, caller, a.sending))))
    quiet: [user, loss]
  no-ue-is-alone:
    meaning: Any UE that has set up media is joined by the caller.
    eventually: all(b, callee, implies(b.receiving, some(a, caller, a.sending && author(a.sdp) == b)))
    quiet: [user, loss]
  call-connects:
    meaning: Both ends can have media.
    sometimes: some(a, caller, a.sending) && some(b, callee, b.receiving)
  progress-is-shown:
    meaning: The caller can be shown progress.
    sometimes: {of: caller, when: show progress, that: state == Calling}

worlds:
  ideal:
    meaning: The called user has two UEs. The network delays messages but keeps each sender's order.
    actors: &actors
      caller: caller
      server: {config: {registered: [handset, tablet], designated: handset}}
      handset: callee
      tablet: callee
    hears: &hears [[caller, server], [server, handset], [server, tablet]]
    in flight: 3
    expect:
      no-ue-is-alone: &forked Step 4 does not say who rings when no UE is designated. We ring all, and nothing cancels the others once one has answered.
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *actors
    hears: *hears
    in flight: 3
    network: [loss]
    expect:
      no-ue-is-alone: *forked
      designated-ue-is-not-alone: Nothing acknowledges the response of steps 8 and 9, so the called client cannot know that it was lost.
      caller-gets-an-answer: &stuck Nothing repeats a lost request or response, and the caller has no timer.
      no-deadlock: *stuck

harmless:
  "server 7.2.2.3.2.2 steps 3-4 (every UE): send REQUEST to the group instead": Every called client in these worlds is registered.
  "server 7.2.2.3.2.2 step 3: send FAILURE to the group instead": &caller Only the one calling client listens for this message.
  "server 7.2.2.3.2.2 step 5 (indicate): send PROGRESS to the group instead": *caller
  "server 7.2.2.3.2.2 step 6b (pass on): send RINGING to the group instead": *caller
  "server 7.2.2.3.2.2 step 8 (pass on): send FAILURE to the group instead": *caller
  "server 7.2.2.3.2.2 step 9: send RESPONSE to the group instead": *caller
