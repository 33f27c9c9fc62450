# yaml-language-server: $schema=table.schema.json
format: 1
name: temporary-group-broadcast
title: MCPTT broadcast on a temporary group, across two systems
source: {document: 3GPP TS 23.179, version: Release 13, clause: 10.6.2.5.3}

notes:
  - The table is model-transcribed from a Stage 2 flow whose figure we lack. The states and the messages' fields are our own.
  - The temporary group has two constituent groups, one in the primary system and one in a partner system.
  - A server runs one machine for each temporary group, so only one user in these worlds creates one.
  - "Assumed: step 5 does not say when the partner responds. It reports success at its first acceptance, or at once if it only notifies, and failure when all have rejected."
  - "Assumed: the partner's group has an affiliated member. With none, a partner that invites would never respond."
  - "Assumed: NOTE 2 leaves the conditions to proceed open. The partner's failure fails the whole call, and the temporary group is torn down."
  - "Assumed: the primary system's members accept or reject as the partner's do, and the primary server does not wait for them."
  - "Assumed: step 8 names no message. A release goes from the creator through both servers to every member, joined or not."
  - "Assumed: the primary server draws the session identity of step 4, and every answer repeats it, so that a late one cannot count for the next call."
  - The flow has no timer and repeats nothing, and we add neither.
  - The priority of NOTE 4 is between calls, so it is in runtime/groups.

types:
  Result: {SUCCESS: 0, REJECTED: 1, NOT_AUTHORISED: 2}

messages:
  CALL_REQUEST:
    title: group call request
    fields: {originator: identity, groupID: text, secondGroupID: text, session: token}
  CALL_RESPONSE:
    title: group call response
    fields: {result: {type: Result, title: "success, or the reason for failure"}, responder: identity, session: token}
  NOTIFICATION:
    title: notification of a call in progress
    fields: {originator: identity, groupID: text, session: token}
  LATE_ENTRY:
    title: late call entry
    fields: {session: token}
  MEDIA:
    title: media
    fields: {speaker: identity}
  CALL_RELEASE: group call release

machines:
  client:
    title: MCPTT client
    states:
      Idle: in no call
      Calling: waiting for the primary server's response
      Transmitting: broadcasting on the group that it created
      Invited: waiting for the user to accept or reject
      Notified: may enter the call late
      Listening: in the call
    config:
      home: {type: identity, title: its own system's server}
      group: {type: text, title: its group in that system, default: "sip:group1@primary.example"}
      partnerGroup: {type: text, title: the partner's group that it would add, default: "sip:group2@partner.example"}
    stored:
      originator: {type: identity, title: who created the group}
      session: {type: token, title: the session that it has been asked into}
    inputs:
      initiate: {title: broadcast to both groups, counted: true}
      accept: {title: accept the invitation}
      reject: {title: reject the invitation}
      enter late: {title: join the call that was notified}
      transmit: {title: send media}
      release: {title: finish transmitting}
    effects:
      notify call: {title: tell the user of the call, with: [originator]}
      notify failure: {title: tell the user that the call failed}
      play media: {title: play what arrives}
    rules:
      - clause: 10.6.2.5.3 step 1
        title: user calls several groups at once
        in: Idle
        upon: user initiate
        shall:
          - store originator = self
          - send CALL_REQUEST to home: {originator: self, groupID: group, secondGroupID: partnerGroup, session: none}
        enter: Calling

      - clause: 10.6.2.5.3 step 4
        case: invited
        title: a member is invited
        in: Idle
        upon: receive CALL_REQUEST
        shall:
          - store originator = CALL_REQUEST.originator
          - store session = CALL_REQUEST.session
          - notify call
        enter: Invited

      - clause: 10.6.2.5.3 step 4
        case: accept
        title: the member accepts
        in: Invited
        upon: user accept
        shall:
          - send CALL_RESPONSE to home: {result: SUCCESS, responder: self, session: session}
        enter: Listening

      - clause: 10.6.2.5.3 step 4
        case: reject
        title: the member rejects
        in: Invited
        upon: user reject
        shall:
          - send CALL_RESPONSE to home: {result: REJECTED, responder: self, session: session}
          - clear originator
          - clear session
        enter: Idle

      - clause: 10.6.2.5.3 step 4
        case: notified
        title: a member is notified
        in: Idle
        upon: receive NOTIFICATION
        shall:
          - store originator = NOTIFICATION.originator
          - store session = NOTIFICATION.session
          - notify call
        enter: Notified

      - clause: 10.6.2.5.3 step 4
        case: enter late
        title: the member enters the call late
        in: Notified
        upon: user enter late
        shall:
          - send LATE_ENTRY to home: {session: session}
        enter: Listening

      - clause: 10.6.2.5.3 step 6
        case: established
        title: the creator learns of success
        in: Calling
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.result == SUCCESS
        enter: Transmitting

      - clause: 10.6.2.5.3 step 6
        case: failed
        title: the creator learns of failure
        in: Calling
        upon: receive CALL_RESPONSE
        if: otherwise
        shall:
          - notify failure
          - clear originator
        enter: Idle

      - clause: 10.6.2.5.3 step 7
        case: transmit
        title: the creator transmits
        note: No other state has this input, which is how NOTE 3 is met.
        in: Transmitting
        upon: user transmit
        shall:
          - send MEDIA to home: {speaker: self}

      - clause: 10.6.2.5.3 step 7
        case: listen
        title: a participant hears the broadcast
        in: Listening
        upon: receive MEDIA
        shall:
          - play media

      - clause: 10.6.2.5.3 step 8
        case: finish
        title: the transmission is complete
        in: Transmitting
        upon: user release
        shall:
          - send CALL_RELEASE to home
          - clear originator
        enter: Idle

      - clause: 10.6.2.5.3 step 8
        case: leave
        title: the call is released
        in: [Invited, Notified, Listening]
        upon: receive CALL_RELEASE
        shall:
          - clear originator
          - clear session
        enter: Idle

  primary:
    title: MCPTT server of the primary system
    states:
      Idle: there is no temporary group
      Waiting: waiting for the partner's response
      Active: the call is established
    config:
      authorised: {type: bool, title: the caller may create temporary groups}
      members: {type: set of identity, title: the affiliated members of the first group}
      peer: {type: identity, title: the server of the second group}
    stored:
      creator: {type: identity, title: who created the temporary group}
      session: {type: token, title: session identity}
      participants: {type: set of identity, title: its own members in the call}
    effects:
      form group: {title: form the temporary group, with: [creator]}
      tear down group: {title: remove the temporary group}
    rules:
      - clause: 10.6.2.5.3 steps 2-3
        title: the server forms the group and calls both parts
        note: By NOTE 1 the members learn nothing of the temporary group, so each request names one group only.
        in: Idle
        upon: receive CALL_REQUEST
        if: authorised
        shall:
          - store creator = sender
          - draw session
          - form group
          - send CALL_REQUEST to members: {originator: creator, groupID: CALL_REQUEST.groupID, secondGroupID: none, session: session}
          - send CALL_REQUEST to peer: {originator: creator, groupID: CALL_REQUEST.secondGroupID, secondGroupID: none, session: session}
        enter: Waiting

      - clause: R-6.6.3-001
        title: the server refuses an unauthorised user
        note: "Assumed: the flow starts from an authorised user, and shows no refusal."
        in: Idle
        upon: receive CALL_REQUEST
        if: "!authorised"
        shall:
          - send CALL_RESPONSE to sender: {result: NOT_AUTHORISED, responder: self, session: none}

      - clause: 10.6.2.5.3 step 2
        title: one of its own members accepts
        in: [Waiting, Active]
        upon: receive CALL_RESPONSE
        if: sender != peer && CALL_RESPONSE.session == session && CALL_RESPONSE.result == SUCCESS
        shall:
          - add sender to participants

      - clause: 10.6.2.5.3 step 6
        case: success
        title: the server passes on the partner's success
        in: Waiting
        upon: receive CALL_RESPONSE
        if: sender == peer && CALL_RESPONSE.result == SUCCESS
        shall:
          - send CALL_RESPONSE to creator: {result: SUCCESS, responder: self, session: none}
        enter: Active

      - clause: 10.6.2.5.3 step 6
        case: failure
        title: the server passes on the partner's failure
        in: Waiting
        upon: receive CALL_RESPONSE
        if: sender == peer && CALL_RESPONSE.result != SUCCESS
        shall:
          - send CALL_RESPONSE to creator: {result: CALL_RESPONSE.result, responder: self, session: none}
          - send CALL_RELEASE to members
          - tear down group
          - clear creator
          - clear session
          - clear participants
        enter: Idle

      - clause: 10.6.2.5.3 step 7
        case: distribute
        title: the server passes the creator's media on
        in: Active
        upon: receive MEDIA
        if: sender == creator
        shall:
          - generate MEDIA: {speaker: MEDIA.speaker}
          - send MEDIA to participants
          - send MEDIA to peer

      - clause: 10.6.2.5.3 step 8
        case: tear down
        title: the server releases the call and removes the group
        in: Active
        upon: receive CALL_RELEASE
        if: sender == creator
        shall:
          - send CALL_RELEASE to members
          - send CALL_RELEASE to peer
          - tear down group
          - clear creator
          - clear session
          - clear participants
        enter: Idle

  partner:
    title: MCPTT server of the partner system
    states:
      Idle: in no call
      Inviting: nobody has accepted yet
      Active: in the call
    config:
      notifies: {type: bool, title: it notifies its members in place of inviting them}
      members: {type: set of identity, title: the affiliated members of the second group}
      peer: {type: identity, title: the primary server}
    stored:
      session: {type: token, title: session identity}
      rejections: {type: int, title: how many members have rejected}
      participants: {type: set of identity, title: its members in the call}
    rules:
      - clause: 10.6.2.5.3 step 4
        case: invite
        title: the partner invites its members
        in: Idle
        upon: receive CALL_REQUEST
        if: "!notifies"
        shall:
          - store session = CALL_REQUEST.session
          - send CALL_REQUEST to members: {originator: CALL_REQUEST.originator, groupID: CALL_REQUEST.groupID, secondGroupID: none, session: session}
        enter: Inviting

      - clause: 10.6.2.5.3 steps 4-5
        title: the partner notifies its members, and reports success
        in: Idle
        upon: receive CALL_REQUEST
        if: notifies
        shall:
          - store session = CALL_REQUEST.session
          - send NOTIFICATION to members: {originator: CALL_REQUEST.originator, groupID: CALL_REQUEST.groupID, session: session}
          - send CALL_RESPONSE to peer: {result: SUCCESS, responder: self, session: session}
        enter: Active

      - clause: 10.6.2.5.3 step 5
        case: success
        title: the first member accepts
        note: By pre-condition 1 the response names the server, not the member.
        in: Inviting
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.session == session && CALL_RESPONSE.result == SUCCESS
        shall:
          - add sender to participants
          - clear rejections
          - send CALL_RESPONSE to peer: {result: SUCCESS, responder: self, session: session}
        enter: Active

      - clause: 10.6.2.5.3 step 4
        case: rejection
        title: a member rejects, and others have yet to answer
        in: Inviting
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.session == session && CALL_RESPONSE.result != SUCCESS && rejections + 1 < len(members)
        shall:
          - store rejections = rejections + 1

      - clause: 10.6.2.5.3 step 5
        case: failure
        title: the last member rejects
        in: Inviting
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.session == session && CALL_RESPONSE.result != SUCCESS && rejections + 1 == len(members)
        shall:
          - clear rejections
          - send CALL_RESPONSE to peer: {result: REJECTED, responder: self, session: session}
          - clear session
        enter: Idle

      - clause: 10.6.2.5.3 step 4
        case: acceptance
        title: another member accepts
        in: Active
        upon: receive CALL_RESPONSE
        if: CALL_RESPONSE.session == session && CALL_RESPONSE.result == SUCCESS
        shall:
          - add sender to participants

      - clause: 10.6.2.5.3 step 4
        case: late entry
        title: a notified member enters
        in: Active
        upon: receive LATE_ENTRY
        if: LATE_ENTRY.session == session
        shall:
          - add sender to participants

      - clause: 10.6.2.5.3 step 7
        case: pass on
        title: the partner passes the primary's media on
        in: Active
        upon: receive MEDIA
        if: sender == peer
        shall:
          - send MEDIA to participants: {speaker: MEDIA.speaker}

      - clause: 10.6.2.5.3 step 8
        case: release
        title: the partner releases its members
        in: Active
        upon: receive CALL_RELEASE
        if: sender == peer
        shall:
          - send CALL_RELEASE to members
          - clear session
          - clear participants
        enter: Idle

observers:
  formed:
    title: the temporary group exists
    of: primary
    type: bool
    updates:
      - {when: form group, do: store formed = true}
      - {when: tear down group, do: clear formed}
  strangers:
    title: the users outside its system whom a message has named, or come from
    of: primary
    type: set of identity
    updates:
      - {when: receive CALL_RESPONSE, if: "sender != peer && !contains(members, sender)", do: add sender to strangers}
      - when: receive CALL_RESPONSE
        if: CALL_RESPONSE.responder != peer && !contains(members, CALL_RESPONSE.responder)
        do: add CALL_RESPONSE.responder to strangers
      - {when: receive LATE_ENTRY, do: add sender to strangers}
      - {when: receive CALL_REQUEST, if: CALL_REQUEST.originator != sender, do: add CALL_REQUEST.originator to strangers}
      - {when: receive CALL_RELEASE, if: sender != creator, do: add sender to strangers}
      - {when: receive MEDIA, if: sender != creator, do: add sender to strangers}
      - {when: receive MEDIA, if: MEDIA.speaker != creator, do: add MEDIA.speaker to strangers}

properties:
  only-creator-transmits:
    meaning: Only the creator of the temporary group can transmit, and all media that arrives is the creator's.
    always:
      - all(c, client, all(p, primary, implies(c.can("transmit"), p.state == Active && p.creator == c)))
      - {of: client, when: receive MEDIA, that: sender == home && MEDIA.speaker == originator && originator != self}
  partner-members-stay-hidden:
    meaning: The identity of a partner's member never reaches the primary server.
    always: all(p, primary, all(q, partner, all(c, client, implies(contains(q.members, c), !contains(p.strangers, c) && !contains(p.participants, c)))))
  members-see-only-their-group:
    meaning: A member hears from its own server, of its own group, and learns nothing of the temporary one.
    always:
      - {of: client, when: receive CALL_REQUEST, that: sender == home && CALL_REQUEST.groupID == group && !has(CALL_REQUEST.secondGroupID)}
      - {of: client, when: receive NOTIFICATION, that: sender == home && NOTIFICATION.groupID == group}
      - {of: client, when: receive CALL_RELEASE, that: sender == home}
  group-lasts-for-the-call:
    meaning: The temporary group exists exactly while its call does, and only for an authorised user. Nothing of it is kept.
    always:
      - all(p, primary, p.formed == (p.state != Idle) && p.formed == has(p.creator) && implies(p.formed, p.authorised))
      - all(p, primary, implies(p.state == Idle, len(p.participants) == 0))
      - all(q, partner, implies(q.state == Idle, len(q.participants) == 0) && implies(q.state != Inviting, q.rejections == 0))
      - all(p, primary, has(p.session) == p.formed) && all(q, partner, has(q.session) == (q.state != Idle))
      - all(c, client, has(c.originator) == (c.state != Idle) && has(c.session) == (c.state != Idle && c.originator != c))
  response-is-true:
    meaning: The creator gets one response, from its server. It is a success only if the partner is in the call, and a failure gives the reason.
    always:
      - {of: client, when: after receive CALL_RESPONSE, that: handled && CALL_RESPONSE.responder == home && has(CALL_RESPONSE.result)}
      - {of: client, when: after receive CALL_RESPONSE, that: did("notify failure") == (CALL_RESPONSE.result != SUCCESS)}
      - {of: primary, when: receive CALL_RESPONSE, that: CALL_RESPONSE.responder == sender && has(CALL_RESPONSE.result) && has(CALL_RESPONSE.session)}
      - {of: partner, when: receive CALL_RESPONSE, that: "CALL_RESPONSE.responder == sender && contains(members, sender) && has(CALL_RESPONSE.session)"}
      - {of: partner, when: receive LATE_ENTRY, that: has(LATE_ENTRY.session)}
      - {of: primary, when: receive CALL_REQUEST, that: CALL_REQUEST.originator == sender}
      - all(p, primary, all(q, partner, implies(p.state == Active, q.state == Active)))
      - all(q, partner, implies(q.state == Active && !q.notifies, len(q.participants) > 0) && implies(q.notifies, q.state != Inviting))
  members-choose:
    meaning: A member is told of the call, and is a participant exactly if it accepted or entered late.
    always:
      - {of: client, when: after receive CALL_REQUEST, that: did("notify call") && state == Invited}
      - {of: client, when: after receive NOTIFICATION, that: did("notify call") && state == Notified}
      - {of: client, when: after user accept, that: did("send CALL_RESPONSE") && state == Listening}
      - {of: client, when: after user enter late, that: did("send LATE_ENTRY") && state == Listening}
      - of: primary
        when: after receive CALL_RESPONSE
        that: contains(participants, sender) == (sender != peer && same(CALL_RESPONSE.session, session) && CALL_RESPONSE.result == SUCCESS)
      - of: partner
        when: after receive CALL_RESPONSE
        that: contains(participants, sender) == (same(CALL_RESPONSE.session, session) && CALL_RESPONSE.result == SUCCESS)
      - {of: partner, when: after receive LATE_ENTRY, that: "notifies && contains(participants, sender) == same(LATE_ENTRY.session, session)"}
  group-is-torn-down:
    meaning: Once members have answered and the creator has finished, the temporary group is gone.
    eventually: all(p, primary, !p.formed)
    quiet: [user initiate, user transmit, loss]
  everyone-is-released:
    meaning: Once members have answered and the creator has finished, everyone is idle.
    eventually: all(c, client, c.state == Idle) && all(p, primary, p.state == Idle) && all(q, partner, q.state == Idle)
    quiet: [user initiate, user transmit, user enter late, loss]
  creator-gets-a-response:
    meaning: The creator learns the result, even if no member touches the radio.
    eventually: all(c, client, c.state != Calling)
    quiet: [user, loss]
  somebody-is-listening:
    meaning: The partner has a participant by the time the broadcast reaches it.
    always:
      - {of: partner, when: receive MEDIA, that: len(participants) > 0}
  both-systems-listen:
    meaning: The creator can transmit with participants in both systems.
    sometimes: some(c, client, c.state == Transmitting) && some(p, primary, len(p.participants) > 0) && some(q, partner, len(q.participants) == len(q.members))
  primary-member-hears:
    meaning: A member of the primary system can hear the broadcast.
    sometimes: {of: client, when: play media, that: group != partnerGroup}
  partner-member-hears:
    meaning: A member of the partner system can hear the broadcast.
    sometimes: {of: client, when: play media, that: group == partnerGroup}
  rejection-is-reported:
    meaning: The creator can learn that the partner's members all rejected.
    sometimes: {of: client, when: receive CALL_RESPONSE, that: CALL_RESPONSE.result == REJECTED}

worlds:
  ideal:
    meaning: A dispatcher calls one member of the primary system and two of the partner's. The network delays messages but keeps each sender's order.
    actors: &actors
      dispatcher: {machine: client, config: {home: primary}}
      local: {machine: client, config: {home: primary}, inputs: &member [accept, reject, enter late, transmit, release]}
      primary: {config: {members: [local], peer: partner}}
      partner: {config: {members: [remote], peer: primary}}
      remote: {machine: client, count: 2, config: {home: partner, group: "sip:group2@partner.example"}, inputs: *member}
    expect:
      creator-gets-a-response: &silent Step 6 waits for the partner, and nothing limits the wait. Ours waits for a member to answer.
      somebody-is-listening:
        reason: &nobody Step 5 does not say what success means. Our partner, if it only notifies, reports it before anyone has entered.
        by: ["10.6.2.5.3 step 7"]
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *actors
    network: [loss]
    expect:
      creator-gets-a-response: Nothing repeats a lost request or response, and no timer gives up.
      somebody-is-listening:
        reason: *nobody
        by: ["10.6.2.5.3 step 7"]
      group-is-torn-down: Only the creator's release or the partner's failure removes the group (step 8), and either can be lost.
      everyone-is-released: Nothing repeats a lost request, response or release, and no timer gives up.
      no-deadlock: Nothing repeats a lost request, response or release, and no timer gives up.
  second-call:
    meaning: As ideal, but the dispatcher may call again while answers to the first call are on their way.
    actors: *actors
    calls: 2
    in flight: 1
    expect:
      creator-gets-a-response: *silent
      somebody-is-listening:
        reason: *nobody
        by: ["10.6.2.5.3 step 7"]

harmless:
  "primary 10.6.2.5.3 step 7 (distribute): delete the guard": &defence The guard is against a client that acts out of turn, and the table's clients do not.
  "partner 10.6.2.5.3 step 7 (pass on): delete the guard": *defence
  "primary 10.6.2.5.3 step 8 (tear down): delete the guard": *defence
  "partner 10.6.2.5.3 step 8 (release): delete the guard": *defence
