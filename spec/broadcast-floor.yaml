# yaml-language-server: $schema=table.schema.json
format: 1
name: broadcast-floor
title: Floor and transmission control in an off-network broadcast
source: {document: 3GPP TS 24.380, version: "V18.4.0, simplified", clause: "7.2"}

notes:
  - The table is model-written, and is no transcription, so each rule cites the whole of 7.2. Its note names the clause of V18.4.0 that it was read against, and says where it departs from that.
  - It covers only what a broadcast uses. Queueing, pre-emption and the timers other than T203 are left out.
  - MCVideo runs it too. There the originator starts with Transmission Granted and stops with Transmission Arbitration Release (TS 24.581 7.2.3.2.2, 7.2.3.5.5).
  - T203 is from 11.1.2. TS 24.581 gives it no maximum.
  - A UE makes one machine for each call, and tells it the call's originator. Only that one may transmit (the note in 7.2.3.2.9), and we hear no other.
  - The messages are RTCP and RTP packets, which a header and fields cannot describe, so the table has no wire layout. The host says who sent each, from its address and SSRC.

messages:
  FLOOR_GRANTED: {title: Floor Granted, fields: {user: identity}}
  FLOOR_TAKEN: {title: Floor Taken}
  FLOOR_RELEASE: {title: Floor Release, fields: {user: identity}}
  RTP_MEDIA: {title: a packet of speech or video}

machines:
  participant:
    title: Floor participant
    states:
      StartStop: Start-stop
      HasPermission: "O: has permission"
      HasNoPermission: "O: has no permission"
      Silence: "O: silence"
    timers:
      T203: {purpose: end of RTP media, default: 4s, maximum: 6s, setting: OffNetwork/Timers/T203}
    config:
      originator: {type: identity, title: who started the call}
    inputs:
      originate: {title: call control starts the floor as the one who transmits, counted: true}
      join: {title: call control starts the floor as one who listens, counted: true}
      talk: {title: a frame is ready to send}
      finish: {title: the transmission is over}
      request: {title: the user asks for the floor}
      leave: {title: call control stops the floor}
    effects:
      render: {title: play the packet}
      refuse: {title: tell the user that only the originator may transmit}
    rules:
      - clause: "7.2"
        case: originate
        title: the originator takes the floor
        note: From 7.2.3.2.2.
        in: StartStop
        upon: user originate
        if: self == originator
        shall:
          - send FLOOR_GRANTED: {user: self}
        enter: HasPermission

      - clause: "7.2"
        case: send media
        title: the originator transmits
        note: From 7.2.3.5.2.
        in: HasPermission
        upon: user talk
        shall:
          - send RTP_MEDIA

      - clause: "7.2"
        case: finish
        title: the originator gives up the floor
        note: From 7.2.3.5.5.
        in: HasPermission
        upon: user finish
        shall:
          - send FLOOR_RELEASE: {user: self}
        enter: Silence

      - clause: "7.2"
        case: join
        title: a listener expects media
        note: From 7.2.3.2.9.
        in: StartStop
        upon: user join
        if: self != originator
        shall:
          - start T203
        enter: HasNoPermission

      - clause: "7.2"
        case: receive media
        title: the originator's media arrives
        note: From 7.2.3.3.3 and 7.2.3.4.6. The host keeps the SSRC.
        in: [HasNoPermission, Silence]
        upon: receive RTP_MEDIA
        if: sender == originator && self != originator
        shall:
          - restart T203
          - render
        enter: HasNoPermission

      - clause: "7.2"
        case: granted
        title: the originator announces that it has the floor
        note: From 7.2.3.3.4 and 7.2.3.4.5.
        in: [HasNoPermission, Silence]
        upon: receive FLOOR_GRANTED
        if: sender == originator && FLOOR_GRANTED.user == originator && self != originator
        shall:
          - restart T203
        enter: HasNoPermission

      - clause: "7.2"
        case: taken
        title: the originator says that the floor is taken
        note: From 7.2.3.3.6, which is for silence alone. Our originator never sends Floor Taken, but other equipment may.
        in: [HasNoPermission, Silence]
        upon: receive FLOOR_TAKEN
        if: sender == originator && self != originator
        shall:
          - restart T203
        enter: HasNoPermission

      - clause: "7.2"
        case: released
        title: the originator releases the floor
        note: From 7.2.3.4.3.
        in: HasNoPermission
        upon: receive FLOOR_RELEASE
        if: sender == originator
        shall:
          - stop T203
        enter: Silence

      - clause: "7.2"
        case: no media
        title: no media has come for a while
        note: From 7.2.3.4.4.
        in: HasNoPermission
        upon: expiry T203
        enter: Silence

      - clause: "7.2"
        case: request
        title: a listener may not ask for the floor
        note: From the note in 7.2.3.2.9. No Floor Request goes out, which TS 36.579-2 test 7.1.12 checks.
        in: [HasNoPermission, Silence]
        upon: user request
        shall:
          - refuse

      - clause: "7.2"
        case: leave while talking
        title: the call is released during the transmission
        note: Sending Floor Release here is ours, as if the button were let go first. 7.2.3.9.2 sends nothing.
        in: HasPermission
        upon: user leave
        shall:
          - send FLOOR_RELEASE: {user: self}
        enter: StartStop

      - clause: "7.2"
        case: leave
        title: the call is released
        note: From 7.2.3.9.2.
        in: [HasNoPermission, Silence]
        upon: user leave
        shall:
          - stop T203
        enter: StartStop

  peer:
    title: Other equipment, which announces itself with Floor Taken
    states: {Present: in range}
    inputs:
      announce: {title: claim the floor, counted: true}
    rules:
      - clause: "7.2"
        case: peer
        title: other equipment claims the floor
        note: This machine is only the surroundings for checking. No UE runs it.
        in: Present
        upon: user announce
        shall:
          - send FLOOR_TAKEN
          - send RTP_MEDIA

observers:
  heard:
    of: participant
    title: who sent the latest packet of media
    type: identity
    updates:
      - {when: receive RTP_MEDIA, do: store heard = sender}

properties:
  only-originator-transmits:
    meaning: Nobody but the call's originator has permission or sends anything, and media goes out only with permission.
    always:
      - all(p, participant, implies(p.state == HasPermission, p.originator == p))
      - {of: participant, when: send RTP_MEDIA, that: state == HasPermission}
      - {of: participant, when: send FLOOR_GRANTED, that: self == originator}
      - {of: participant, when: send FLOOR_RELEASE, that: self == originator}
  only-originator-is-heard:
    meaning: A UE plays only the originator's media, never its own, and nothing outside a call.
    always:
      - {of: participant, when: render, that: heard == originator && heard != self && state != StartStop}
  strangers-change-nothing:
    meaning: What anyone but the originator sends is discarded.
    always:
      - {of: participant, when: after receive RTP_MEDIA, that: "implies(handled, sender == originator)"}
      - {of: participant, when: after receive FLOOR_GRANTED, that: "implies(handled, sender == originator)"}
      - {of: participant, when: after receive FLOOR_TAKEN, that: "implies(handled, sender == originator)"}
      - {of: participant, when: after receive FLOOR_RELEASE, that: "implies(handled, sender == originator)"}
  request-changes-nothing:
    meaning: Asking for the floor leaves a participant where it was.
    always:
      - {of: participant, when: after user request, that: state == old(state)}
  waits-with-timer:
    meaning: T203 runs exactly while a listener expects media.
    always: all(p, participant, p.running(T203) == (p.state == HasNoPermission))
  can-always-leave:
    meaning: Call control can stop the floor in any state.
    always:
      - {of: participant, when: after user leave, that: state == StartStop}
  falls-silent:
    meaning: Once the originator stops, every listener stops expecting media, even if Floor Release is lost.
    eventually: all(p, participant, p.state != HasNoPermission)
  media-is-heard:
    meaning: A listener can play the originator's media, and can do so again after a silence.
    sometimes: {of: participant, when: render, that: state == Silence}
  transmission-is-bracketed:
    meaning: The originator announces the floor in its own name, sends each frame, and releases the floor once, whichever way it stops.
    always:
      - all(p, participant, p.can("talk") == (p.state == HasPermission) && p.can("finish") == (p.state == HasPermission))
      - {of: participant, when: after user originate, that: did("send FLOOR_GRANTED") && state == HasPermission}
      - {of: participant, when: after user talk, that: did("send RTP_MEDIA") && state == HasPermission}
      - {of: participant, when: after user finish, that: did("send FLOOR_RELEASE") && state == Silence}
      - {of: participant, when: after user leave, that: did("send FLOOR_RELEASE") == (old(state) == HasPermission)}
      - {of: participant, when: send FLOOR_GRANTED, that: FLOOR_GRANTED.user == self}
      - {of: participant, when: send FLOOR_RELEASE, that: FLOOR_RELEASE.user == self}
  listener-follows-originator:
    meaning: A listener plays all of the originator's media, expects more after each sign of it, and falls silent at its release.
    always:
      - of: participant
        when: after receive RTP_MEDIA
        that: did("render") == (sender == originator && self != originator && old(state) != StartStop)
      - of: participant
        when: after receive FLOOR_GRANTED
        that: did("start T203") == (sender == originator && self != originator && old(state) != StartStop)
      - of: participant
        when: after receive FLOOR_TAKEN
        that: did("start T203") == (sender == originator && self != originator && old(state) != StartStop)
      - of: participant
        when: after receive FLOOR_RELEASE
        that: implies(sender == originator && old(state) == HasNoPermission, state == Silence)
  user-is-answered:
    meaning: Only another's call can be joined. In a call, leaving is always possible, and a listener's request is refused aloud.
    always:
      - all(p, participant, p.can("join") == (p.state == StartStop && p.originator != p) && p.can("leave") == (p.state != StartStop))
      - all(p, participant, p.can("request") == (p.state == HasNoPermission || p.state == Silence))
      - {of: participant, when: after user request, that: did("refuse")}

worlds:
  ideal:
    meaning: An originator and its listeners, on a network that delays messages but keeps their order.
    actors:
      listener: {machine: participant, count: 2, config: {originator: talker}}
      talker: {machine: participant, config: {originator: talker}}
    expect:
      every-rule-fires: Our originator never sends Floor Taken, so only the world foreign fires that rule.
  lossy:
    meaning: One listener, on a network that loses, repeats and reorders messages, and on which the originator hears itself.
    actors:
      listener: {machine: participant, count: 1, config: {originator: talker}}
      talker: {machine: participant, config: {originator: talker}}
    network: [loss, duplication, reordering, echo]
    expect:
      every-rule-fires: Our originator never sends Floor Taken, so only the world foreign fires that rule.
  rival:
    meaning: A second UE broadcasts on the same ports, and the listener hears both.
    actors:
      listener: {machine: participant, count: 1, config: {originator: talker}}
      talker: {machine: participant, config: {originator: talker}}
      rival: {machine: participant, config: {originator: rival}}
    hears: [[listener, talker], [listener, rival]]
    network: [loss]
    expect:
      every-rule-fires: Our originator never sends Floor Taken, so only the world foreign fires that rule.
  foreign:
    meaning: Other equipment sends Floor Taken. It is the originator for one listener and a stranger to the other.
    actors:
      listener: {machine: participant, count: 1, config: {originator: device}}
      bystander: {machine: participant, config: {originator: talker}}
      talker: {machine: participant, config: {originator: talker}}
      device: peer
    hears: [[listener, device], [bystander, device], [bystander, talker]]
    network: [loss]

harmless:
  "participant 7.2 (granted): drop sender == originator from the guard": Every actor here names itself in Floor Granted, so either half of the guard is enough. Both matter only against a forger.
  "participant 7.2 (granted): drop FLOOR_GRANTED.user == originator from the guard": Every actor here names itself in Floor Granted, so either half of the guard is enough.
  "participant 7.2 (taken): drop self != originator from the guard": Our originator never sends Floor Taken, so it cannot hear its own.
  "peer 7.2 (peer): delete send RTP_MEDIA": The peer is only the surroundings for checking, and the talker sends media too.
