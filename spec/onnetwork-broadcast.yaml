# yaml-language-server: $schema=table.schema.json
format: 1
name: onnetwork-broadcast
title: MCPTT on-network broadcast group call
source: {document: 3GPP TS 23.179, version: Release 13, clause: 10.6.2.5.2}

notes:
  - The table is model-transcribed from a Stage 2 flow whose figure we lack. The states and messages are our own.
  - "Assumed: the group call setup that step 1 refers to is one request and one response, and members join without answering."
  - "Assumed: a successful response gives the originator the floor. The chat model of NOTE 1 is left out."
  - "Assumed: a supervisor overrides by asking for the floor (R-5.2.1-002), and gets it once the speaker has stopped."
  - "Assumed: the floor never goes back to an overridden originator. The call ends with the supervisor's transmission."
  - "Assumed: the server names each call, so that a late floor request cannot override the next one."
  - MEDIA stands for a whole transmission, and is sent as it starts.
  - The flow has no timer and repeats nothing, and we add neither. The lossy world shows what that costs.
  - The priority of NOTE 3 is between calls, so it is in runtime/groups.

types:
  Result: {SUCCESS: 0, NOT_AUTHORISED: 1, CALL_IN_PROGRESS: 2}

messages:
  CALL_REQUEST:
    title: group call request
    fields: {broadcast: {type: bool, title: the broadcast indication}, originator: identity, callID: token}
  CALL_RESPONSE:
    title: group call response
    fields: {result: Result, callID: token}
  MEDIA:
    title: media
    fields: {speaker: identity}
  FLOOR_REQUEST:
    title: floor request
    fields: {callID: token}
  FLOOR_GRANTED: floor granted
  FLOOR_DENY: floor deny
  FLOOR_REVOKE: floor revoke
  FLOOR_RELEASE: floor release
  CALL_RELEASE: group call release

machines:
  client:
    title: MCPTT client
    states:
      Idle: in no call
      Calling: waiting for the server's response
      Transmitting: has the floor
      Listening: in the call without the floor
      Requesting: has asked for the floor
    config:
      home: {type: identity, title: the MCPTT server}
    stored:
      callID: {type: token, title: call identifier}
    inputs:
      initiate: {title: start a broadcast, counted: true}
      request floor: {title: ask to transmit}
      release: {title: finish transmitting}
    effects:
      start transmitting: {title: open the microphone}
      stop transmitting: {title: close the microphone}
      play media: {title: play what arrives}
      notify refusal: {title: tell the user that the server said no}
    rules:
      - clause: 10.6.2.5.2 step 1
        case: request
        title: user starts a broadcast
        in: Idle
        upon: user initiate
        shall:
          - send CALL_REQUEST to home: {broadcast: true, originator: self, callID: none}
        enter: Calling

      - clause: 10.6.2.5.2 step 1
        case: join
        title: a member is brought into the call
        in: Idle
        upon: receive CALL_REQUEST
        shall:
          - store callID = CALL_REQUEST.callID
        enter: Listening

      - clause: 10.6.2.5.2 step 1
        case: refused
        title: the user may not broadcast
        note: "Assumed: the flow shows no refusal."
        in: Calling
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.result == NOT_AUTHORISED
        shall:
          - notify refusal
        enter: Idle

      - clause: 10.6.2.5.2 step 1
        case: too late
        title: another broadcast started first
        note: "Assumed: the client joins that call."
        in: Calling
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.result == CALL_IN_PROGRESS
        shall:
          - store callID = CALL_RESPONSE.callID
          - notify refusal
        enter: Listening

      - clause: 10.6.2.5.2 step 2
        case: transmit
        title: the originator starts to transmit
        in: Calling
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.result == SUCCESS
        shall:
          - store callID = CALL_RESPONSE.callID
          - start transmitting
          - send MEDIA to home: {speaker: self}
        enter: Transmitting

      - clause: 10.6.2.5.2 step 2
        case: listen
        title: a member hears the broadcast
        in: [Listening, Requesting]
        upon: receive MEDIA
        shall:
          - play media

      - clause: 10.6.2.5.2 NOTE 2
        case: ask
        title: a listener asks for the floor
        in: Listening
        upon: user request floor
        shall:
          - send FLOOR_REQUEST to home: {callID: callID}
        enter: Requesting

      - clause: 10.6.2.5.2 NOTE 2
        case: denied
        title: the floor is denied
        in: Requesting
        upon: receive FLOOR_DENY
        shall:
          - notify refusal
        enter: Listening

      - clause: R-5.2.1-002
        case: overridden
        title: the speaker is overridden
        in: Transmitting
        upon: receive FLOOR_REVOKE
        shall:
          - stop transmitting
          - send FLOOR_RELEASE to home
        enter: Listening

      - clause: R-5.2.1-002
        case: take over
        title: the supervisor starts to transmit
        in: Requesting
        upon: receive FLOOR_GRANTED
        shall:
          - start transmitting
          - send MEDIA to home: {speaker: self}
        enter: Transmitting

      - clause: 10.6.2.5.2 step 3
        case: finish
        title: the transmission is complete
        in: Transmitting
        upon: user release
        shall:
          - stop transmitting
          - send FLOOR_RELEASE to home
        enter: Listening

      - clause: 10.6.2.5.2 step 3
        case: leave
        title: the call is released
        in: [Listening, Requesting]
        upon: receive CALL_RELEASE
        shall:
          - clear callID
        enter: Idle

  server:
    title: MCPTT server
    states:
      Idle: no call on the group
      Active: one member has the floor
      Revoking: waiting for the speaker to stop
    config:
      members: {type: set of identity, title: the group's affiliated members}
      broadcasters: {type: set of identity, title: the members who may start a broadcast}
      supervisors: {type: set of identity, title: the members who may override one}
    stored:
      callID: {type: token, title: call identifier}
      holder: {type: identity, title: who has the floor}
      successor: {type: identity, title: the supervisor who waits for it}
      listeners: {type: set of identity, title: the members but the holder}
    rules:
      - clause: 10.6.2.5.2 step 1
        case: set up
        title: the server sets the broadcast up
        note: A request without the indication is for an ordinary group call, which is another procedure.
        in: Idle
        upon: receive CALL_REQUEST
        if: CALL_REQUEST.broadcast && contains(broadcasters, sender)
        shall:
          - draw callID
          - store holder = sender
          - store listeners = members
          - remove holder from listeners
          - send CALL_REQUEST to listeners: {broadcast: true, originator: CALL_REQUEST.originator, callID: callID}
          - send CALL_RESPONSE to sender: {result: SUCCESS, callID: callID}
        enter: Active

      - clause: R-5.2.1-001
        title: the server refuses an unauthorised user
        in: Idle
        upon: receive CALL_REQUEST
        if: CALL_REQUEST.broadcast && !contains(broadcasters, sender)
        shall:
          - send CALL_RESPONSE to sender: {result: NOT_AUTHORISED, callID: none}

      - clause: 10.6.2.5.2 step 1
        case: busy
        title: the group already has a broadcast
        note: "Assumed: the first request wins."
        in: [Active, Revoking]
        upon: receive CALL_REQUEST
        shall:
          - send CALL_RESPONSE to sender: {result: CALL_IN_PROGRESS, callID: callID}

      - clause: 10.6.2.5.2 step 2
        case: distribute
        title: the server passes the media on
        note: The guard holds a client to NOTE 2.
        in: [Active, Revoking]
        upon: receive MEDIA
        if: sender == holder
        shall:
          - send MEDIA to listeners: {speaker: MEDIA.speaker}

      - clause: 10.6.2.5.2 NOTE 2
        case: deny
        title: the server denies the floor
        in: [Active, Revoking]
        upon: receive FLOOR_REQUEST
        if: FLOOR_REQUEST.callID == callID && (state == Revoking || !contains(supervisors, sender) || contains(supervisors, holder))
        shall:
          - send FLOOR_DENY to sender

      - clause: R-5.2.1-002
        case: revoke
        title: a supervisor overrides the speaker
        note: "Assumed: one supervisor does not override another."
        in: Active
        upon: receive FLOOR_REQUEST
        if: FLOOR_REQUEST.callID == callID && contains(supervisors, sender) && !contains(supervisors, holder)
        shall:
          - store successor = sender
          - send FLOOR_REVOKE to holder
        enter: Revoking

      - clause: R-5.2.1-002
        case: grant
        title: the floor passes to the supervisor
        in: Revoking
        upon: receive FLOOR_RELEASE
        if: sender == holder
        shall:
          - add holder to listeners
          - store holder = successor
          - remove holder from listeners
          - clear successor
          - send FLOOR_GRANTED to holder
        enter: Active

      - clause: 10.6.2.5.2 step 3
        case: release
        title: the server releases the call
        in: Active
        upon: receive FLOOR_RELEASE
        if: sender == holder
        shall:
          - send CALL_RELEASE to members
          - clear callID
          - clear holder
          - clear listeners
        enter: Idle

observers:
  transmitting:
    title: the microphone is open
    of: client
    type: bool
    updates:
      - {when: start transmitting, do: store transmitting = true}
      - {when: stop transmitting, do: clear transmitting}
  asking:
    title: its user waits for the floor
    of: client
    type: bool
    updates:
      - {when: user request floor, do: store asking = true}
      - {when: receive FLOOR_DENY, do: clear asking}
      - {when: start transmitting, do: clear asking}
      - {when: enter Idle, do: clear asking}
  originator:
    title: who started the call
    of: server
    type: identity
    updates:
      - {when: send CALL_REQUEST, do: store originator = CALL_REQUEST.originator}
      - {when: enter Idle, do: clear originator}

properties:
  originator-or-supervisor:
    meaning: Only the originator or an overriding supervisor transmits.
    always: all(c, client, all(s, server, implies(c.transmitting, c == s.holder && (c == s.originator || contains(s.supervisors, c)))))
  single-transmitter:
    meaning: At most one client transmits.
    always: count(c, client, c.transmitting) <= 1
  authorised-originator:
    meaning: Only an authorised member starts a broadcast, and an idle server refuses nobody else.
    always:
      - all(s, server, implies(s.state != Idle, contains(s.broadcasters, s.originator)))
      - {of: server, when: after receive CALL_REQUEST, that: "implies(old(state) == Idle, (state == Active) == contains(broadcasters, sender))"}
  broadcast-is-indicated:
    meaning: Every call request carries the broadcast indication and the originator. A client gets one only from the server, for another's call.
    always:
      - {of: server, when: receive CALL_REQUEST, that: CALL_REQUEST.broadcast && CALL_REQUEST.originator == sender}
      - {of: client, when: receive CALL_REQUEST, that: CALL_REQUEST.broadcast && sender == home && CALL_REQUEST.originator != self}
  only-supervisors-override:
    meaning: A floor request is denied unless it is a supervisor's against an ordinary speaker. One for an earlier call does nothing.
    always:
      - of: server
        when: after receive FLOOR_REQUEST
        that: did("send FLOOR_REVOKE") == (same(FLOOR_REQUEST.callID, callID) && old(state) == Active && contains(supervisors, sender) && !contains(supervisors, holder))
      - of: server
        when: after receive FLOOR_REQUEST
        that: did("send FLOOR_DENY") == (same(FLOOR_REQUEST.callID, callID) && !did("send FLOOR_REVOKE"))
      - {of: client, when: after receive FLOOR_REVOKE, that: "!transmitting"}
  released-with-transmission:
    meaning: The end of a transmission releases the call, unless a supervisor waits for the floor. Nothing else does.
    always:
      - {of: server, when: after receive FLOOR_RELEASE, that: sender == old(holder) && did("send CALL_RELEASE") == !has(old(successor))}
      - all(s, server, (s.state == Idle) == !has(s.holder) && (s.state == Revoking) == has(s.successor))
  others-hear-the-speaker:
    meaning: The server passes a transmission to every other member, and one who is in the call plays it.
    always:
      - all(s, server, all(c, client, contains(s.listeners, c) == (s.state != Idle && c != s.holder)))
      - {of: server, when: after receive MEDIA, that: MEDIA.speaker == holder && did("send MEDIA")}
      - {of: client, when: after receive MEDIA, that: sender == home && has(MEDIA.speaker) && MEDIA.speaker != self && did("play media") == has(callID)}
      - {of: client, when: after receive CALL_RESPONSE, that: did("send MEDIA") == did("start transmitting")}
      - {of: client, when: after receive FLOOR_GRANTED, that: did("send MEDIA") && transmitting}
  nobody-is-left-out:
    meaning: Media never reaches a member who is idle.
    always:
      - {of: client, when: receive MEDIA, that: state != Idle}
  state-is-true:
    meaning: A client transmits exactly in Transmitting, waits for the floor exactly in Requesting, and a call identifier is kept exactly during a call.
    always:
      - all(c, client, c.transmitting == (c.state == Transmitting) && has(c.callID) == (c.state != Idle && c.state != Calling))
      - all(c, client, c.asking == (c.state == Requesting))
      - all(s, server, has(s.callID) == (s.state != Idle))
  requests-are-answered:
    meaning: An answer goes to the client that waits for it, whose user learns of a refusal.
    always:
      - {of: client, when: after receive CALL_RESPONSE, that: handled && did("notify refusal") == (CALL_RESPONSE.result != SUCCESS)}
      - {of: client, when: after receive FLOOR_DENY, that: did("notify refusal") && state == Listening}
      - {of: client, when: after user request floor, that: did("send FLOOR_REQUEST")}
      - {of: client, when: send FLOOR_REQUEST, that: "same(FLOOR_REQUEST.callID, callID)"}
  call-is-released:
    meaning: Once users stop asking for calls and for the floor, and the speaker finishes, everyone is idle.
    eventually: all(c, client, c.state == Idle) && all(s, server, s.state == Idle)
    quiet: [user initiate, user request floor, loss]
  group-is-freed:
    meaning: Once the speaker finishes, the server can take a new broadcast.
    eventually: all(s, server, s.state == Idle)
    quiet: [user initiate, user request floor, loss]
  override-completes:
    meaning: A supervisor who overrides gets the floor, even if the speaker would go on for ever.
    eventually: all(s, server, s.state != Revoking)
    quiet: [user, loss]
  supervisor-overrides:
    meaning: A supervisor can transmit in another's call, while its originator listens.
    sometimes: some(s, server, some(a, client, some(b, client, a.transmitting && b == s.originator && b.state == Listening)))
  floor-is-denied:
    meaning: A listener's floor request can be denied.
    sometimes: {of: client, when: receive FLOOR_DENY, that: state == Requesting}

worlds:
  ideal:
    meaning: A broadcaster, a supervisor and a member who is neither. The network delays messages but keeps each sender's order.
    actors: &actors
      caller: &client {machine: client, config: {home: server}}
      server: {config: {members: [caller, member, supervisor], broadcasters: [caller], supervisors: [supervisor]}}
      member: *client
      supervisor: {machine: client, config: {home: server}, inputs: [request floor, release]}
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *actors
    network: [loss]
    expect:
      nobody-is-left-out:
        reason: The call is announced once (step 1), so a member who misses that hears none of it.
        by: ["no rule for receive MEDIA"]
      call-is-released: Nothing repeats a lost request, response or release, and no timer gives up.
      group-is-freed: Only the speaker's release ends the call (step 3). If it or the grant is lost, the group stays busy.
      override-completes: Our override waits for the speaker to stop, who may never hear it, or whose answer may be lost.
      no-deadlock: Nothing repeats a lost request, response or release, and no timer gives up.
  contested:
    meaning: As ideal, but two may broadcast and two may override, so requests race and one call follows another.
    actors:
      caller: *client
      server: {config: {members: [caller, deputy, supervisor], broadcasters: [caller, supervisor], supervisors: [deputy, supervisor]}}
      deputy: *client
      supervisor: *client

harmless:
  "client 10.6.2.5.2 NOTE 2 (ask): send FLOOR_REQUEST to the group instead": &server Only the server listens for this message.
  "client R-5.2.1-002 (overridden): send FLOOR_RELEASE to the group instead": *server
  "client 10.6.2.5.2 step 3 (finish): send FLOOR_RELEASE to the group instead": *server
  "server 10.6.2.5.2 step 1 (set up): drop CALL_REQUEST.broadcast from the guard": &indicated The table's clients make no other kind of call.
  "server R-5.2.1-001: drop CALL_REQUEST.broadcast from the guard": *indicated
  "server R-5.2.1-002 (revoke): send FLOOR_REVOKE to the group instead": Only a transmitting client acts on it, and that is the holder.
  "server 10.6.2.5.2 step 3 (release): send CALL_RELEASE to the group instead": Every client in these worlds is a member.
  "server 10.6.2.5.2 step 2 (distribute): delete the guard": &defence The guard is against a client that acts out of turn, and the table's clients do not.
  "server R-5.2.1-002 (grant): delete the guard": *defence
  "server 10.6.2.5.2 step 3 (release): delete the guard": *defence
