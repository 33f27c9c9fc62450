# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-private-automatic
title: MCVideo off-network private communication, automatic commencement
source: {document: 3GPP TS 23.281, version: pCR to v0.3.0, clause: 7.2.3.4.2}

notes:
  - The table is model-transcribed from a Stage 2 flow whose figure we lack. The states and the failure reasons are our own.
  - "Assumed: client A cannot tell which client is designated, which the editor's note leaves open, so it asks each of user B's that it has discovered."
  - "Assumed: a client that is not designated stays silent. A failed response from it would end the designated client's session."
  - Steps 3a and 3b are the client's own moves, in either order (NOTE 1). It takes step 4 once it has made both.
  - "Assumed: step 4 has no exchange of its own, so client A takes it, and step 5, as soon as the answer arrives."
  - "Assumed: a message holds only what the steps name, so none says which communication it is for."
  - "Assumed: either client may fail at any point (NOTE 2), and then ends its own session too."
  - MEDIA stands for the whole stream, and is sent as it starts.
  - The flow has no timer and no normal release, and we add neither.

types:
  Reason: {SETUP_FAILED: 1, MEDIA_FAILED: 2}

messages:
  REQUEST:
    title: Private communication request
    fields: {automatic: {type: bool, title: the automatic commencement indication}, sdp: opaque}
  ANSWER:
    title: Private communication answer response
    fields: {sdp: opaque}
  FAILED:
    title: Private communication failed response
    fields: {reason: Reason}
  MEDIA: media

machines:
  caller:
    title: MCVideo client A
    states:
      Idle: in no communication
      Calling: waiting for the answer
      InSession: {title: transmitting, final: true}
    config:
      discovered: {type: set of identity, title: user B's clients in proximity}
    stored:
      peer: {type: identity, title: the client that answered}
      sdp: {type: opaque, title: "its offer, then the answer"}
      reason: {type: Reason, title: why the other client failed}
    inputs:
      initiate: {title: call user B, counted: true}
      fail: {title: the client cannot go on}
    effects:
      establish media: {title: set up the media plane, with: [sdp]}
      release media: {title: end the media session}
      notify failure: {title: tell the user of the failure, with: [reason]}
    rules:
      - clause: 7.2.3.4.2 step 1
        title: user A calls user B
        in: Idle
        upon: user initiate
        shall:
          - make sdp
          - send REQUEST to discovered: {automatic: true, sdp: sdp}
        enter: Calling

      - clause: 7.2.3.4.2 steps 4-5
        title: client A sets up media and transmits
        in: Calling
        upon: receive ANSWER
        shall:
          - store peer = sender
          - store sdp = ANSWER.sdp
          - establish media
          - send MEDIA to peer
        enter: InSession

      - clause: 7.2.3.4.2 NOTE 2
        case: A before media
        title: client A fails before the answer
        in: Calling
        upon: user fail
        shall:
          - send FAILED to discovered: {reason: SETUP_FAILED}
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 2
        case: A after media
        title: client A fails in the session
        in: InSession
        upon: user fail
        shall:
          - send FAILED to peer: {reason: MEDIA_FAILED}
          - release media
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 3
        case: A before media
        title: client A learns of failure before the answer
        in: Calling
        upon: receive FAILED
        shall:
          - store reason = FAILED.reason
          - notify failure
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 3
        case: A after media
        title: client A learns of failure in the session
        in: InSession
        upon: receive FAILED
        shall:
          - release media
          - store reason = FAILED.reason
          - notify failure
        enter: Idle

  callee:
    title: MCVideo client B
    states:
      Idle: in no communication
      Requested: has neither answered nor told its user
      Answered: has yet to tell its user
      Notified: has yet to answer
      InSession: {title: presenting the video, final: true}
    config:
      designated: {type: bool, title: user B has designated this client}
    stored:
      peer: {type: identity, title: client A}
      offer: {type: opaque, title: SDP offer}
      sdp: {type: opaque, title: SDP answer}
      reason: {type: Reason, title: why the other client failed}
    inputs:
      answer: {title: "the client's own move, step 3a"}
      notify: {title: "the client's own move, step 3b"}
      fail: {title: the client cannot go on}
    effects:
      notify call: {title: tell the user of the request, with: [peer]}
      establish media: {title: set up the media plane, with: [offer]}
      present video: {title: show what arrives}
      release media: {title: end the media session}
      notify failure: {title: tell the user of the failure, with: [reason]}
    rules:
      - clause: 7.2.3.4.2 step 2
        title: the designated client takes the request
        note: A request without the indication is for manual commencement, which is another procedure.
        in: Idle
        upon: receive REQUEST
        if: REQUEST.automatic && designated
        shall:
          - store peer = sender
          - store offer = REQUEST.sdp
        enter: Requested

      - clause: 7.2.3.4.2 step 3a
        case: first
        title: client B answers first
        in: Requested
        upon: user answer
        shall:
          - make sdp
          - send ANSWER to peer: {sdp: sdp}
        enter: Answered

      - clause: 7.2.3.4.2 step 3b
        case: first
        title: client B tells its user first
        in: Requested
        upon: user notify
        shall:
          - notify call
        enter: Notified

      - clause: 7.2.3.4.2 step 3a
        case: second
        title: client B answers, and sets up media
        note: The last step is this client's half of step 4.
        in: Notified
        upon: user answer
        shall:
          - make sdp
          - send ANSWER to peer: {sdp: sdp}
          - establish media
        enter: InSession

      - clause: 7.2.3.4.2 step 3b
        case: second
        title: client B tells its user, and sets up media
        note: The last step is this client's half of step 4.
        in: Answered
        upon: user notify
        shall:
          - notify call
          - establish media
        enter: InSession

      - clause: 7.2.3.4.2 step 5
        title: client B presents the video
        in: InSession
        upon: receive MEDIA
        shall:
          - present video

      - clause: 7.2.3.4.2 NOTE 2
        case: B before media
        title: client B fails before it has media
        in: [Requested, Answered, Notified]
        upon: user fail
        shall:
          - send FAILED to peer: {reason: SETUP_FAILED}
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 2
        case: B after media
        title: client B fails in the session
        in: InSession
        upon: user fail
        shall:
          - send FAILED to peer: {reason: MEDIA_FAILED}
          - release media
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 3
        case: B before media
        title: client B learns of failure before it has media
        in: [Requested, Answered, Notified]
        upon: receive FAILED
        shall:
          - store reason = FAILED.reason
          - notify failure
        enter: Idle

      - clause: 7.2.3.4.2 NOTE 3
        case: B after media
        title: client B learns of failure in the session
        in: InSession
        upon: receive FAILED
        shall:
          - release media
          - store reason = FAILED.reason
          - notify failure
        enter: Idle

observers:
  sending:
    title: client A has a media plane
    of: caller
    type: bool
    updates:
      - {when: establish media, do: store sending = true}
      - {when: release media, do: clear sending}
  receiving:
    title: client B has a media plane
    of: callee
    type: bool
    updates:
      - {when: establish media, do: store receiving = true}
      - {when: release media, do: clear receiving}
  told:
    title: user B has been told of this request
    of: callee
    type: bool
    updates:
      - {when: notify call, do: store told = true}
      - {when: enter Idle, do: clear told}
  replied:
    title: client B has answered this request
    of: callee
    type: bool
    updates:
      - {when: send ANSWER, do: store replied = true}
      - {when: enter Idle, do: clear replied}

properties:
  only-designated-client-answers:
    meaning: Only the designated client answers, tells its user or is sent media.
    always:
      - all(b, callee, implies(b.replied || b.told || b.state != Idle, b.designated))
      - all(a, caller, implies(a.sending, some(b, callee, b.designated && b == a.peer && b == author(a.sdp))))
      - {of: callee, when: receive MEDIA, that: designated}
  failure-ends-the-session:
    meaning: A failed response that is delivered ends the session, before or after media, and the user is told the reason.
    always:
      - of: caller
        when: after receive FAILED
        that: state == Idle && !sending && implies(old(state) != Idle, did("notify failure") && reason == FAILED.reason)
      - of: callee
        when: after receive FAILED
        that: state == Idle && !receiving && implies(old(state) != Idle, did("notify failure") && reason == FAILED.reason)
  failure-is-reported:
    meaning: A client can fail at any point of a communication. It then says so, and ends its own session.
    always:
      - all(a, caller, a.can("fail") == (a.state != Idle)) && all(b, callee, b.can("fail") == (b.state != Idle))
      - {of: caller, when: after user fail, that: did("send FAILED") && state == Idle}
      - {of: callee, when: after user fail, that: did("send FAILED") && state == Idle}
  media-after-both-steps:
    meaning: Client B has media exactly when it has both answered and told its user, and it does each once.
    always:
      - all(b, callee, b.receiving == (b.replied && b.told) && b.receiving == (b.state == InSession))
      - all(b, callee, b.can("answer") == (b.state != Idle && !b.replied) && b.can("notify") == (b.state != Idle && !b.told))
      - all(a, caller, all(b, callee, a.sending == (a.state == InSession) && implies(b.state != Idle, b.peer == a && author(b.offer) == a)))
      - {of: callee, when: after user answer, that: replied}
      - {of: callee, when: after user notify, that: told}
      - {of: callee, when: after receive MEDIA, that: did("present video") == old(receiving) && state == old(state)}
  video-is-not-clipped:
    meaning: Video never reaches a client that has answered and cannot yet present it.
    always:
      - {of: callee, when: receive MEDIA, that: "implies(replied, receiving)"}
  caller-gets-an-answer:
    meaning: Client A's wait ends.
    eventually: all(a, caller, a.state != Calling)
    quiet: &quiet [user initiate, user fail, loss]
  ends-agree:
    meaning: In the end both clients are in the session, or neither is.
    eventually: some(a, caller, a.sending) == some(b, callee, b.receiving)
    quiet: *quiet
  answers-first:
    meaning: Step 3a can come before step 3b.
    sometimes: some(b, callee, b.replied && !b.told)
  notifies-first:
    meaning: Step 3b can come before step 3a.
    sometimes: some(b, callee, b.told && !b.replied)
  video-is-presented:
    meaning: User B can be shown user A's video.
    sometimes: {of: callee, when: present video, that: told}

worlds:
  ideal:
    meaning: User B has two clients in range, one of them designated. The network delays messages but keeps each sender's order.
    actors: &actors
      clientA: {machine: caller, config: {discovered: [clientB, spare]}}
      clientB: {machine: callee, config: {designated: true}}
      spare: {machine: callee, config: {designated: false}}
    in flight: 3
    expect:
      video-is-not-clipped:
        reason: &clipped Step 5 follows step 4, but nothing tells client A that B has taken it. Ours transmits on the answer, when B may still be at 3b.
        by: ["no rule for receive MEDIA"]
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *actors
    in flight: 3
    network: [loss]
    expect:
      video-is-not-clipped:
        reason: *clipped
        by: ["no rule for receive MEDIA"]
      caller-gets-an-answer: Nothing repeats a lost request or answer, and client A has no timer.
      ends-agree: Nothing acknowledges an answer or a failed response, so one client stays in a session that the other is not in.
  redial:
    meaning: As ideal, but user A may call a second time.
    actors: *actors
    in flight: 3
    calls: 2
    expect:
      video-is-not-clipped:
        reason: *clipped
        by: ["no rule for receive MEDIA"]
      ends-agree: None of our messages names its communication, so a late failed response from the first attempt ends the second at one end only.

harmless:
  "caller 7.2.3.4.2 step 1: send REQUEST to the group instead": &private These worlds hold only client A and user B's clients, and one that is not designated ignores everything.
  "caller 7.2.3.4.2 NOTE 2 (A before media): send FAILED to the group instead": *private
  "caller 7.2.3.4.2 NOTE 2 (A after media): send FAILED to the group instead": *private
  "callee 7.2.3.4.2 step 3a (first): send ANSWER to the group instead": *private
  "callee 7.2.3.4.2 step 3a (second): send ANSWER to the group instead": *private
  "callee 7.2.3.4.2 NOTE 2 (B before media): send FAILED to the group instead": *private
  "callee 7.2.3.4.2 NOTE 2 (B after media): send FAILED to the group instead": *private
  "callee 7.2.3.4.2 step 2: drop REQUEST.automatic from the guard": The table's client A makes no other kind of request.
