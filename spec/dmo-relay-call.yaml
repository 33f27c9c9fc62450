# yaml-language-server: $schema=table.schema.json
format: 1
name: dmo-relay-call
title: Direct-mode group call setup through a UE-to-UE relay
source: {document: 3GPP TR 23.779, version: contribution to the draft, clause: 5.4.1.1}

notes:
  - The table is model-transcribed from a study's flow whose figures we lack. The states are our own.
  - A UE runs one machine for each group, and the machine gets only that group's messages.
  - "Assumed: whether a user joins (step 3) is settled beforehand, and a UE that does not join sends nothing."
  - "Assumed: an accept names the controller and the user who accepts, and an ACK the user that it is for. The text gives them no content."
  - "Assumed: a hidden UE selects the first UE whose accept it heard, and one message sets up the relay connection of steps 6 and 7."
  - The text gives steps 6 and 7 together. We number the selection 6 and the forwarded request 7.
  - "Assumed: every UE that accepted directly is willing to relay, and no other is."
  - "Assumed: step 8's accept goes to the relay alone, so nobody learns of the call from a hidden UE."
  - The hop count stands for the IP header's, since the relay is a router. No rule tests it; the properties do.
  - The flow has no timer, repeats nothing and ends no call, and we add none of these. Steps 14 to 18 are in dmo-floor.

messages:
  REQUEST:
    title: Group Call Request
    fields: {groupID: text, controller: identity, hops: int}
  ACCEPT:
    title: Group Call Accept
    fields: {controller: identity, user: identity, hops: int}
  CONNECT: relay connection setup
  ACK:
    title: ACK
    fields: {user: identity, hops: int}

machines:
  ue:
    title: MCPTT UE in direct mode
    states:
      Idle: knows of no call
      Controlling: {title: is the group call controller, final: true}
      Searching: has heard an accept but no request
      Connecting: waiting for its relay to forward the request
      Accepted: waiting for the ACK
      Joined: {title: is a participant, final: true}
      Declined: {title: stays out of the call, final: true}
    config:
      willing: {type: bool, title: its user joins the call}
      group: {type: text, title: MCPTT group ID, default: "sip:group@example.org"}
    stored:
      controller: {type: identity, title: the call's controller}
      participants: {type: set of identity, title: "at the controller, who has accepted"}
      candidates: {type: queue of identity, title: the UEs whose accepts it has heard}
      relay: {type: identity, title: the UE that relays for it}
      remotes: {type: set of identity, title: the UEs that it relays for}
    inputs:
      initiate: {title: start a group call, counted: true}
      select relay: {title: "the UE's own move, when it stops waiting for the request"}
    rules:
      - clause: 5.4.1.1.2 steps 1-2
        title: user starts a call, and becomes its controller
        in: Idle
        upon: user initiate
        shall:
          - store controller = self
          - send REQUEST: {groupID: group, controller: self, hops: 0}
        enter: Controlling

      - clause: 5.4.1.1.2 steps 3-4
        title: a UE in range joins
        in: [Idle, Searching]
        upon: receive REQUEST
        if: willing
        shall:
          - store controller = REQUEST.controller
          - clear candidates
          - send ACCEPT: {controller: controller, user: self, hops: 0}
        enter: Accepted

      - clause: 5.4.1.1.2 step 3
        title: a UE in range stays out
        in: Idle
        upon: receive REQUEST
        if: "!willing"
        enter: Declined

      - clause: 5.4.1.1.2 step 5
        title: a UE learns of the call from another's accept
        note: "Assumed: a UE that would not join does not look for a relay."
        in: [Idle, Searching]
        upon: receive ACCEPT
        if: willing
        shall:
          - add sender to candidates
        enter: Searching

      - clause: 5.4.1.1.2 step 6
        title: the hidden UE selects a relay
        in: Searching
        upon: user select relay
        shall:
          - store relay = first(candidates)
          - clear candidates
          - send CONNECT to relay
        enter: Connecting

      - clause: 5.4.1.1.2 step 7
        title: the relay forwards the request
        in: [Accepted, Joined]
        upon: receive CONNECT
        shall:
          - add sender to remotes
          - send REQUEST to sender: {groupID: group, controller: controller, hops: 1}

      - clause: 5.4.1.1.2 step 8
        case: accept
        title: the hidden UE accepts through its relay
        in: Connecting
        upon: receive REQUEST
        if: sender == relay
        shall:
          - store controller = REQUEST.controller
          - send ACCEPT to relay: {controller: controller, user: self, hops: 0}
        enter: Accepted

      - clause: 5.4.1.1.2 step 8
        case: forward
        title: the relay forwards the accept
        in: [Accepted, Joined]
        upon: receive ACCEPT
        if: contains(remotes, sender)
        shall:
          - send ACCEPT to controller: {controller: ACCEPT.controller, user: ACCEPT.user, hops: ACCEPT.hops + 1}

      - clause: 5.4.1.1.2 steps 9-13
        case: acknowledge
        title: the controller acknowledges an accept
        note: The ACK goes back the way that the accept came.
        in: Controlling
        upon: receive ACCEPT
        if: ACCEPT.controller == self
        shall:
          - add ACCEPT.user to participants
          - send ACK to sender: {user: ACCEPT.user, hops: 0}

      - clause: 5.4.1.1.2 steps 9-13
        case: forward
        title: the relay forwards an ACK
        in: [Accepted, Joined]
        upon: receive ACK
        if: ACK.user != self
        shall:
          - send ACK to ACK.user: {user: ACK.user, hops: ACK.hops + 1}

      - clause: 5.4.1.1.2 steps 9-13
        case: joined
        title: a UE's own ACK arrives
        in: Accepted
        upon: receive ACK
        if: ACK.user == self
        enter: Joined

properties:
  one-relay-per-ue:
    meaning: At most one UE relays for any other, and it is the one that was selected.
    always:
      - all(u, ue, count(r, ue, contains(r.remotes, u)) <= 1)
      - all(u, ue, all(r, ue, implies(contains(r.remotes, u), u.relay == r)))
  no-forwarding-loop:
    meaning: A relay has no relay of its own, and no message is forwarded twice. The hop count says whether one was forwarded.
    always:
      - all(u, ue, all(r, ue, implies(u.relay == r, r != u && !has(r.relay) && r.state != Controlling)))
      - {when: receive REQUEST, that: "REQUEST.hops <= 1 && (REQUEST.hops == 0) == (sender == REQUEST.controller)"}
      - {when: receive ACCEPT, that: "ACCEPT.hops <= 1 && (ACCEPT.hops == 0) == (sender == ACCEPT.user)"}
      - {when: receive ACK, that: "ACK.hops <= 1 && (ACK.hops == 0) == (sender == controller)"}
  willing-ues-are-known:
    meaning: Every willing UE becomes known to the controller. In each world but three-hops, all are within two hops of it.
    eventually: all(c, ue, all(u, ue, implies(c.state == Controlling && u.willing && u.state != Controlling, contains(c.participants, u))))
    quiet: &quiet [user initiate, loss]
  accepts-are-acknowledged:
    meaning: No UE is left halfway into the call.
    eventually: all(u, ue, u.state != Searching && u.state != Connecting && u.state != Accepted)
    quiet: *quiet
  participants-are-real:
    meaning: The controller knows only willing UEs that accepted its call, and a UE that has joined is known to it.
    always:
      - all(c, ue, all(u, ue, implies(contains(c.participants, u), u.willing && u.controller == c && (u.state == Accepted || u.state == Joined))))
      - all(u, ue, implies(u.state == Joined, some(c, ue, contains(c.participants, u))))
  request-names-the-call:
    meaning: A request, forwarded or not, names the group and the caller.
    always:
      - {when: receive REQUEST, that: REQUEST.groupID == group && has(REQUEST.controller) && REQUEST.controller != self}
  one-controller:
    meaning: The group has at most one controller.
    always: count(u, ue, u.state == Controlling) <= 1
  state-is-true:
    meaning: Only the caller controls, only an unwilling UE stays out, only a searching UE keeps candidates, and a participant stays one.
    always:
      - all(u, ue, (u.state == Controlling) == (u.controller == u) && (u.state == Searching) == (len(u.candidates) > 0))
      - all(u, ue, implies(u.state == Declined, !u.willing) && implies(!u.willing, u.state == Idle || u.state == Declined))
      - {when: after receive REQUEST, that: state != Idle && state != Searching}
      - {when: after receive ACCEPT, that: "implies(old(state) != Idle, state == old(state)) && implies(state == Searching, contains(candidates, sender))"}
      - {when: after receive CONNECT, that: state == old(state)}
  relaying-is-private:
    meaning: What goes through a relay reaches only the UE that it is for, or that UE's relay, and is passed on.
    always:
      - {when: receive REQUEST, that: "implies(REQUEST.hops > 0, sender == relay)"}
      - {when: receive ACCEPT, that: "implies(ACCEPT.hops > 0, ACCEPT.controller == self)"}
      - {when: after receive ACK, that: "handled && (ACK.user == self) != did(\"send ACK\")"}
      - {when: after receive ACCEPT, that: "did(\"send ACCEPT\") == contains(remotes, sender)"}
      - {when: after receive CONNECT, that: did("send REQUEST")}
  joins-directly:
    meaning: A UE can join with no relay.
    sometimes: some(u, ue, u.state == Joined && !has(u.relay))
  joins-through-a-relay:
    meaning: A UE can join through a relay. Where all are in range, that takes an accept that outruns the request.
    sometimes: some(u, ue, u.state == Joined && has(u.relay))

worlds:
  ideal:
    meaning: Partly relayed, as in the flow. UE4 hears only UE2 and UE3, and UE3 always joins. The network delays messages but keeps each sender's order.
    actors: &actors
      UE1: &caller {config: {willing: true}}
      UE2: &anyone {inputs: [select relay]}
      UE3: &willing {inputs: [select relay], config: {willing: true}}
      UE4: *anyone
    hears: &partly [[UE1, UE2, UE3], [UE2, UE3, UE4]]
    in flight: 3
  lossy:
    meaning: Partly relayed, and any receiver may miss any message.
    actors: *actors
    hears: *partly
    in flight: 3
    network: [loss]
    expect: &lost
      willing-ues-are-known: &once The request and each accept are sent once, so one loss leaves a UE out for good.
      accepts-are-acknowledged: &stuck A UE that waits for its relay or for the ACK has no timer, and does not try another relay.
      no-deadlock: *stuck
  all-in-range:
    meaning: Every UE hears every other, and nothing is lost.
    actors: *actors
    in flight: 3
  all-in-range-lossy:
    meaning: Every UE is in range of every other, and any receiver may miss any message.
    actors: *actors
    in flight: 3
    network: [loss]
    expect: *lost
  central-relay:
    meaning: Each UE hears only UE3, which always joins, and nothing is lost.
    actors: *actors
    hears: &central [[UE1, UE3], [UE2, UE3], [UE3, UE4]]
    in flight: 3
    expect:
      every-state-reached: &joins Only the relay hears the request, and here it joins. See unwilling-relay.
      every-rule-fires: *joins
  central-relay-lossy:
    meaning: Each UE hears only UE3, and any receiver may miss any message.
    actors: *actors
    hears: *central
    in flight: 3
    network: [loss]
    expect:
      willing-ues-are-known: *once
      accepts-are-acknowledged: *stuck
      no-deadlock: *stuck
      every-state-reached: *joins
      every-rule-fires: *joins
  unwilling-relay:
    meaning: As central-relay, but the UE in the middle may stay out of the call.
    actors: {UE1: *caller, UE2: *anyone, UE3: *anyone, UE4: *anyone}
    hears: *central
    in flight: 3
    expect:
      willing-ues-are-known: Only an accept tells a hidden UE of the call (step 5), so it never learns of one that its neighbours decline.
  three-hops:
    meaning: The UEs stand in a line, so UE4 could be reached only through two relays.
    actors: {UE1: *caller, UE2: *willing, UE3: *willing, UE4: *willing}
    hears: [[UE1, UE2], [UE2, UE3], [UE3, UE4]]
    in flight: 3
    expect:
      willing-ues-are-known: The solution reaches two hops. A hidden UE accepts through its relay (step 8), so UE4 hears nothing.
      every-state-reached: &all Every UE here is willing.
      every-rule-fires: *all
  two-callers:
    meaning: As all-in-range, but two users may start a call.
    actors: {UE1: *caller, UE2: *caller, UE3: *willing, UE4: *anyone}
    in flight: 3
    expect:
      one-controller:
        reason: Each caller makes itself the controller (step 1), and nothing makes one give way.
        by: ["5.4.1.1.2 steps 1-2"]
      willing-ues-are-known: A UE accepts the first request only, so the two controllers split the group.
