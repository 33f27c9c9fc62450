# yaml-language-server: $schema=table.schema.json
format: 1
name: dmo-floor
title: Direct-mode floor control at the call originator, through a relay
source: {document: 3GPP TR 23.779, version: contribution to the draft, clause: 5.6.1.3}

notes:
  - The table is model-transcribed. The clause is a figure, which we lack, and three assumptions, so the states and most of the detail are our own.
  - The clause numbers no steps. The rules cite it, or the steps of 5.4.1.1.2 that show the same exchange.
  - The call is already set up, as in dmo-relay-call. Who takes part, and through which relay, is configuration here.
  - "Assumed: the text names only Floor Request and Floor Grant. Release, denial and a first-come queue follow BFCP, which it suggests."
  - "Assumed: a group member that did not join the call is denied the floor."
  - "Assumed: the call has one relay, as in the flow."
  - MEDIA stands for a whole transmission, and is sent as it starts.
  - The flow has no timer and repeats nothing, and we add neither. BFCP expects a reliable transport, and the lossy world is the flow without one.

messages:
  FLOOR_REQUEST: {title: Floor Request, fields: {user: identity}}
  FLOOR_GRANT: {title: Floor Grant, fields: {user: identity}}
  FLOOR_DENY: floor deny
  FLOOR_RELEASE: {title: floor release, fields: {user: identity}}
  MEDIA: {title: media, fields: {speaker: identity}}

machines:
  controller:
    title: The call originator, with the floor control server
    states:
      Free: nobody has the floor
      Taken: another UE has the floor
      Talking: its own user has the floor
    config:
      direct: {type: set of identity, title: the participants in range}
      hidden: {type: set of identity, title: the participants behind the relay}
      relay: {type: identity, title: the UE that relays for them}
    stored:
      waiting: {type: queue of identity, title: who has asked for the floor}
      holder: {type: identity, title: who has it}
      audience: {type: set of identity, title: where the holder's media goes}
    inputs:
      request floor: {title: ask to talk, counted: true}
      arbitrate: {title: "the server's own move, when the floor is free"}
      release: {title: finish talking}
    effects:
      start talking: {title: open the microphone}
      stop talking: {title: close the microphone}
      play media: {title: play what arrives}
    rules:
      - clause: 5.6.1.3
        case: queue
        title: a participant's request joins the queue
        in: [Free, Taken, Talking]
        upon: receive FLOOR_REQUEST
        if: contains(direct, FLOOR_REQUEST.user) || contains(hidden, FLOOR_REQUEST.user)
        shall:
          - add FLOOR_REQUEST.user to waiting

      - clause: 5.6.1.3
        case: deny
        title: a request from outside the call is denied
        in: [Free, Taken, Talking]
        upon: receive FLOOR_REQUEST
        if: otherwise
        shall:
          - send FLOOR_DENY to FLOOR_REQUEST.user

      - clause: 5.6.1.3
        case: own request
        title: the originator's user joins the queue
        in: [Free, Taken]
        upon: user request floor
        if: "!contains(waiting, self)"
        shall:
          - add self to waiting

      - clause: 5.4.1.1.2 steps 14-16
        case: grant directly
        title: the floor goes to a UE in range
        note: The relay gets the media even when it is the speaker, for the UEs behind it.
        in: Free
        upon: user arbitrate
        if: contains(direct, first(waiting))
        shall:
          - store holder = first(waiting)
          - remove holder from waiting
          - store audience = direct
          - remove holder from audience
          - add relay to audience
          - send FLOOR_GRANT to holder: {user: holder}
        enter: Taken

      - clause: 5.4.1.1.2 steps 14-16
        case: grant by relay
        title: the floor goes to a hidden UE
        in: Free
        upon: user arbitrate
        if: contains(hidden, first(waiting)) && !contains(direct, first(waiting))
        shall:
          - store holder = first(waiting)
          - remove holder from waiting
          - store audience = direct
          - send FLOOR_GRANT to relay: {user: holder}
        enter: Taken

      - clause: 5.4.1.1.2 steps 14-16
        case: grant itself
        title: the floor goes to the originator's user
        in: Free
        upon: user arbitrate
        if: first(waiting) == self && !contains(direct, self) && !contains(hidden, self)
        shall:
          - store holder = self
          - remove self from waiting
          - start talking
          - send MEDIA to direct: {speaker: self}
        enter: Talking

      - clause: 5.4.1.1.2 steps 17-18
        case: distribute
        title: the controller forwards the speaker's media
        in: Taken
        upon: receive MEDIA
        if: MEDIA.speaker == holder
        shall:
          - play media
          - send MEDIA to audience: {speaker: holder}

      - clause: 5.6.1.3
        case: freed
        title: the holder gives the floor back
        in: Taken
        upon: receive FLOOR_RELEASE
        if: FLOOR_RELEASE.user == holder
        shall:
          - clear holder
          - clear audience
        enter: Free

      - clause: 5.6.1.3
        case: own release
        title: the originator's user finishes
        in: Talking
        upon: user release
        shall:
          - stop talking
          - clear holder
        enter: Free

  ue:
    title: A group member, which may be the relay
    states:
      Listening: has not asked for the floor
      Requesting: waiting for the floor
      Talking: has the floor
    config:
      upstream: {type: identity, title: "the controller, or its relay"}
      remotes: {type: set of identity, title: the UEs that it relays for}
    inputs:
      request floor: {title: ask to talk, counted: true}
      release: {title: finish talking}
    effects:
      start talking: {title: open the microphone}
      stop talking: {title: close the microphone}
      play media: {title: play what arrives}
    rules:
      - clause: 5.4.1.1.2 steps 14-16
        case: request
        title: user asks for the floor
        in: Listening
        upon: user request floor
        shall:
          - send FLOOR_REQUEST to upstream: {user: self}
        enter: Requesting

      - clause: 5.4.1.1.2 steps 17-18
        case: talk
        title: the floor is granted, and the user talks
        in: Requesting
        upon: receive FLOOR_GRANT
        if: FLOOR_GRANT.user == self
        shall:
          - start talking
          - send MEDIA to upstream: {speaker: self}
        enter: Talking

      - clause: 5.6.1.3
        case: denied
        title: the floor is denied
        in: Requesting
        upon: receive FLOOR_DENY
        enter: Listening

      - clause: 5.6.1.3
        case: release
        title: the user finishes
        in: Talking
        upon: user release
        shall:
          - stop talking
          - send FLOOR_RELEASE to upstream: {user: self}
        enter: Listening

      - clause: 5.4.1.1.2 steps 17-18
        case: listen
        title: another's media is played, and passed to any UEs behind
        in: &any [Listening, Requesting, Talking]
        upon: receive MEDIA
        if: sender == upstream && MEDIA.speaker != self
        shall:
          - play media
          - send MEDIA to remotes: {speaker: MEDIA.speaker}

      - clause: 5.4.1.1.2 steps 17-18
        case: own media
        title: a UE's own media comes back, for any UEs behind
        in: *any
        upon: receive MEDIA
        if: sender == upstream && MEDIA.speaker == self
        shall:
          - send MEDIA to remotes: {speaker: self}

      - clause: 5.4.1.1.2 steps 17-18
        case: relay media
        title: the relay forwards a hidden UE's media
        in: &silent [Listening, Requesting]
        upon: receive MEDIA
        if: sender != upstream
        shall:
          - send MEDIA to upstream: {speaker: MEDIA.speaker}

      - clause: 5.6.1.3
        case: relay request
        title: the relay forwards a request
        in: *any
        upon: receive FLOOR_REQUEST
        shall:
          - send FLOOR_REQUEST to upstream: {user: FLOOR_REQUEST.user}

      - clause: 5.6.1.3
        case: relay grant
        title: the relay forwards a grant
        in: *silent
        upon: receive FLOOR_GRANT
        if: FLOOR_GRANT.user != self
        shall:
          - send FLOOR_GRANT to FLOOR_GRANT.user: {user: FLOOR_GRANT.user}

      - clause: 5.6.1.3
        case: relay release
        title: the relay forwards a release
        in: *silent
        upon: receive FLOOR_RELEASE
        shall:
          - send FLOOR_RELEASE to upstream: {user: FLOOR_RELEASE.user}

observers:
  speaking:
    title: the originator's microphone is open
    of: controller
    type: bool
    updates:
      - {when: start talking, do: store speaking = true}
      - {when: stop talking, do: clear speaking}
  talking:
    title: the microphone is open
    of: ue
    type: bool
    updates:
      - {when: start talking, do: store talking = true}
      - {when: stop talking, do: clear talking}
  denied:
    title: the controller has said that it is outside the call
    of: ue
    type: bool
    updates:
      - {when: receive FLOOR_DENY, do: store denied = true}

properties:
  one-floor-holder:
    meaning: At most one UE talks, and it is the one that the controller holds the floor for.
    always:
      - count(u, ue, u.talking) + count(c, controller, c.speaking) <= 1
      - all(c, controller, c.speaking == (c.holder == c) && all(u, ue, implies(u.talking, c.holder == u)))
  only-participants-are-granted:
    meaning: Only a participant gets the floor or its media, and only a UE outside the call is denied.
    always:
      - all(c, controller, all(u, ue, implies(u.talking || c.holder == u || contains(c.waiting, u) || contains(c.audience, u), contains(c.direct, u) || contains(c.hidden, u))))
      - of: controller
        when: after receive FLOOR_REQUEST
        that: did("send FLOOR_DENY") == !(contains(direct, FLOOR_REQUEST.user) || contains(hidden, FLOOR_REQUEST.user))
      - {of: ue, when: receive FLOOR_DENY, that: state == Requesting}
      - {of: ue, when: play media, that: "!denied"}
  first-come-first-served:
    meaning: The floor goes to whoever has waited longest, who then leaves the queue.
    always:
      - {of: controller, when: after user arbitrate, that: "holder == old(first(waiting)) && !contains(waiting, holder)"}
      - {of: controller, when: after user request floor, that: "contains(waiting, self)"}
      - all(c, controller, c.can("request floor") == (!c.speaking && !contains(c.waiting, c)))
  media-reaches-the-others:
    meaning: The controller forwards the holder's media to the other participants, through the relay where needed. Nobody plays their own.
    always:
      - all(c, controller, all(u, ue, contains(c.audience, u) == (c.state == Taken && contains(c.direct, u) && (u != c.holder || u == c.relay))))
      - {of: controller, when: after receive MEDIA, that: did("play media") && did("send MEDIA")}
      - {of: controller, when: after user arbitrate, that: did("send MEDIA") == speaking}
      - {of: ue, when: after receive FLOOR_GRANT, that: did("send MEDIA") == (FLOOR_GRANT.user == self) && handled}
      - {of: ue, when: after receive MEDIA, that: has(MEDIA.speaker) && did("send MEDIA") && did("play media") == (sender == upstream && MEDIA.speaker != self)}
  relay-is-transparent:
    meaning: Messages keep to the path between a UE and the controller, and forwarding one changes nothing at the relay.
    always:
      - {of: ue, when: after receive FLOOR_REQUEST, that: "contains(remotes, sender) && state == old(state)"}
      - {of: ue, when: after receive FLOOR_RELEASE, that: "contains(remotes, sender) && state == old(state)"}
      - {of: ue, when: after receive MEDIA, that: "(sender == upstream || contains(remotes, sender)) && state == old(state)"}
      - {of: ue, when: after receive FLOOR_GRANT, that: "FLOOR_GRANT.user == self || contains(remotes, FLOOR_GRANT.user) && state == old(state)"}
  state-is-true:
    meaning: A microphone is open exactly in Talking, and the floor is free exactly when nobody holds it.
    always:
      - all(u, ue, u.talking == (u.state == Talking))
      - all(c, controller, c.speaking == (c.state == Talking) && has(c.holder) == (c.state != Free))
  requests-are-served:
    meaning: If each speaker finishes, every request is granted or denied.
    eventually: all(u, ue, u.state == Listening) && all(c, controller, len(c.waiting) == 0)
    quiet: &quiet [user request floor, loss]
  floor-comes-free:
    meaning: If each speaker finishes, the floor comes free.
    eventually: all(c, controller, c.state == Free)
    quiet: *quiet
  hidden-ue-talks:
    meaning: A UE behind the relay can hold the floor while another waits.
    sometimes: some(c, controller, some(u, ue, u.talking && contains(c.hidden, u) && len(c.waiting) > 0))

worlds:
  ideal:
    meaning: UE3 relays between UE4 and UE1. UE5 is in range but not in the call. The network delays messages but keeps each sender's order.
    actors: &actors
      UE1: &controller {machine: controller, config: {direct: [UE2, UE3], hidden: [UE4], relay: UE3}}
      UE2: &near {machine: ue, config: {upstream: UE1}}
      UE3: &relay {machine: ue, config: {upstream: UE1, remotes: [UE4]}}
      UE4: &hidden {machine: ue, config: {upstream: UE3}}
      UE5: *near
    hears: &hears [[UE1, UE2, UE3, UE5], [UE2, UE3, UE4]]
  lossy:
    meaning: As ideal, and any message may be lost.
    actors: *actors
    hears: *hears
    network: [loss]
    expect:
      requests-are-served: &stuck Nothing repeats a lost request, grant or release, and no timer gives up.
      floor-comes-free: Only the holder's release frees the floor. If it or the grant is lost, nobody can talk again.
      no-deadlock: *stuck
  second-turn:
    meaning: As ideal, but each user may ask twice, and UE2 only listens.
    actors:
      UE1: *controller
      UE2: {machine: ue, config: {upstream: UE1}, inputs: []}
      UE3: *relay
      UE4: *hidden
      UE5: *near
    hears: *hears
    calls: 2

harmless:
  "controller 5.4.1.1.2 steps 14-16 (grant by relay): drop !contains(direct, first(waiting)) from the guard": &distinct It only keeps the rules apart under a configuration that lists a UE twice, or the controller itself.
  "controller 5.4.1.1.2 steps 14-16 (grant itself): drop !contains(hidden, self) from the guard": *distinct
  "controller 5.4.1.1.2 steps 14-16 (grant itself): drop !contains(direct, self) from the guard": *distinct
  "controller 5.4.1.1.2 steps 17-18 (distribute): delete the guard": &defence The guard is against a UE that acts out of turn, or a late copy. These worlds have neither.
  "controller 5.6.1.3 (freed): delete the guard": *defence
  "ue 5.4.1.1.2 steps 17-18 (listen): not in Talking": Another's media is always ahead of the grant on the same link.
  "ue 5.4.1.1.2 steps 17-18 (own media): drop sender == upstream from the guard": A UE's own media can come only from upstream.
