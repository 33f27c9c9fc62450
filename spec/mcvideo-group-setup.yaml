# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-group-setup
title: MCVideo off-network group communication setup
source: {document: 3GPP TS 23.281, version: pCR to v0.3.0, clause: 7.1.3.3.2}

notes:
  - The table is model-transcribed from a Stage 2 flow whose figure we lack. The states and the timer are our own.
  - A client runs one machine for each group, and the machine gets only that group's messages.
  - "Assumed: every client in the communication repeats the announcement, from the moment it starts or joins. The period is ours."
  - "Assumed: step 3 is for the clients of step 2, so a client responds once, as it joins. All of them respond; the editor's note leaves that open."
  - "Assumed: a Response holds only its sender's ID. The clause gives it no content."
  - "Assumed: the wait of NOTE 1, which is a recommendation, is always made, and has no limit."
  - Moving out of range and back (NOTE 2) is a link that loses everything for a while, so it is in the lossy world.
  - The clause does not end a communication, so neither does the table.

messages:
  ANNOUNCEMENT:
    title: Group communication announcement
    fields:
      originator: identity
      parameters: {type: opaque, title: "codec, ports, resolution and the rest of NOTE 3"}
      confirm: {type: bool, title: the confirm mode indication}
  RESPONSE:
    title: Response
    fields: {user: identity}

machines:
  client:
    title: MCVideo client
    states:
      Idle: in no communication
      Waiting: waiting for a first response
      Transmitting: {title: sending video to the group, final: true}
      Receiving: {title: in another's communication, final: true}
    timers:
      TAnnounce: {purpose: announcement period, default: 3s}
    config:
      confirmMode: {type: bool, title: its own communications ask for responses}
    stored:
      originator: {type: identity, title: who started the communication}
      parameters: {type: opaque, title: media parameters}
      confirm: {type: bool, title: the communication is in confirm mode}
      participants: {type: set of identity, title: who has responded}
    inputs:
      initiate: {title: start a group communication, counted: true}
    effects:
      set media parameters: {title: prepare the media plane, with: [parameters]}
      start video: {title: start to transmit video}
    rules:
      - clause: 7.1.3.3.2 step 1
        case: confirm mode
        title: user starts a communication that waits for a response
        in: Idle
        upon: user initiate
        if: confirmMode
        shall:
          - make parameters
          - store originator = self
          - store confirm = true
          - set media parameters
          - send ANNOUNCEMENT: &announcement {originator: originator, parameters: parameters, confirm: confirm}
          - start TAnnounce
        enter: Waiting

      - clause: 7.1.3.3.2 step 1
        case: unconfirmed
        title: user starts a communication at once
        in: Idle
        upon: user initiate
        if: "!confirmMode"
        shall:
          - make parameters
          - store originator = self
          - set media parameters
          - send ANNOUNCEMENT: *announcement
          - start TAnnounce
          - start video
        enter: Transmitting

      - clause: 7.1.3.3.2 step 2
        title: a member joins
        in: Idle
        upon: receive ANNOUNCEMENT
        if: "!ANNOUNCEMENT.confirm"
        shall:
          - store originator = ANNOUNCEMENT.originator
          - store parameters = ANNOUNCEMENT.parameters
          - set media parameters
          - start TAnnounce
        enter: Receiving

      - clause: 7.1.3.3.2 steps 2-3
        title: a member joins and confirms it
        in: Idle
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.confirm
        shall:
          - store originator = ANNOUNCEMENT.originator
          - store parameters = ANNOUNCEMENT.parameters
          - store confirm = true
          - set media parameters
          - send RESPONSE: {user: self}
          - start TAnnounce
        enter: Receiving

      - clause: 7.1.3.3.2 step 4
        case: first
        title: the first response lets the video start
        note: The wait is that of NOTE 1.
        in: Waiting
        upon: receive RESPONSE
        shall:
          - add RESPONSE.user to participants
          - start video
        enter: Transmitting

      - clause: 7.1.3.3.2 step 4
        case: later
        title: another participant responds
        in: Transmitting
        upon: receive RESPONSE
        shall:
          - add RESPONSE.user to participants

      - clause: 7.1.3.3.2 NOTE 2
        title: the announcement is repeated
        in: [Waiting, Transmitting, Receiving]
        upon: expiry TAnnounce
        shall:
          - send ANNOUNCEMENT: *announcement
          - restart TAnnounce

observers:
  video:
    title: it has started to transmit
    type: bool
    updates:
      - {when: start video, do: store video = true}
  answered:
    title: a response has reached it since it started
    type: bool
    updates:
      - {when: receive RESPONSE, if: originator == self, do: store answered = true}
  prepared:
    title: whose parameters its media plane has
    type: identity
    updates:
      - {when: set media parameters, do: store prepared = author(parameters)}

properties:
  no-video-before-response:
    meaning: In confirm mode, no video is sent before a response has arrived.
    always:
      - {when: start video, that: "implies(confirmMode, answered)"}
  members-share-parameters:
    meaning: All clients in the group's communication have the same media parameters.
    always: all(a, client, all(b, client, implies(a.state != Idle && b.state != Idle, a.prepared == b.prepared)))
  parameters-are-the-originators:
    meaning: A client has the parameters and the mode that its communication's originator chose.
    always:
      - all(a, client, implies(a.state != Idle, some(o, client, o == a.originator && o == a.prepared && o.confirmMode == a.confirm)))
  only-originator-transmits:
    meaning: Only a client that started a communication transmits, and it does so exactly when it is not waiting.
    always:
      - all(a, client, a.video == (a.state == Transmitting) && (a.originator == a) == (a.state == Waiting || a.state == Transmitting))
      - all(a, client, implies(a.state == Waiting, a.confirmMode && !a.answered))
  participants-are-real:
    meaning: Whoever the originator counts as a participant is in its communication.
    always: all(a, client, all(b, client, implies(contains(a.participants, b), b.originator == a)))
  responses-are-counted:
    meaning: A client responds exactly when it joins in confirm mode, and the originator counts each response.
    always:
      - {when: after receive ANNOUNCEMENT, that: did("send RESPONSE") == (old(state) == Idle && ANNOUNCEMENT.confirm) && state != Idle}
      - {when: after receive RESPONSE, that: "contains(participants, sender) == (originator == self)"}
  announced-periodically:
    meaning: A communication is announced as it starts, and again by everyone in it.
    always:
      - all(a, client, a.running(TAnnounce) == (a.state != Idle))
      - {when: after user initiate, that: did("send ANNOUNCEMENT")}
      - {when: after expiry TAnnounce, that: did("send ANNOUNCEMENT")}
  latecomers-join:
    meaning: Once the members are in range, all of them are in the communication, if there is one.
    eventually: all(a, client, a.state == Idle) || all(a, client, a.state != Idle)
    quiet: [user, loss]
  video-starts:
    meaning: Once the members are in range, the originator's wait ends.
    eventually: all(a, client, a.state != Waiting)
    quiet: [user, loss]
  joins-through-a-member:
    meaning: A client can join on a member's repeat, without having heard the originator.
    sometimes: {when: receive ANNOUNCEMENT, that: state == Idle && sender != ANNOUNCEMENT.originator}
  everyone-confirms:
    meaning: The originator can learn of two participants.
    sometimes: some(a, client, a.video && len(a.participants) >= 2)

worlds:
  ideal:
    meaning: One user starts a communication, and all are in range. The network delays messages but keeps each sender's order.
    actors: &actors
      caller: client
      member: {count: 2, inputs: [], config: {confirmMode: false}}
  lossy:
    meaning: As ideal, and any receiver may miss any messages, as when it is out of range for a while.
    actors: *actors
    network: [loss]
    expect:
      video-starts: As we read step 3, a member responds only as it joins. If those responses are lost, no repeat draws another.
  two-callers:
    meaning: As ideal, but two users may start a communication.
    actors:
      caller: {count: 2}
      member: {inputs: [], config: {confirmMode: false}}
    in flight: 1
    expect:
      members-share-parameters:
        reason: Two users can start before either hears the other, and step 2 leaves a client in the communication that it has.
        by: ["7.1.3.3.2 step 1"]
      participants-are-real:
        reason: A Response goes to the group (step 3), and ours names no communication, so the other originator counts it too.
        by: ["7.1.3.3.2 step 4"]
      video-starts: The members may all join the other communication, and then, as we read step 3, nobody responds.

harmless:
  "7.1.3.3.2 step 1 (unconfirmed): leave ANNOUNCEMENT.confirm empty": The indication is false here in any case.
