format: 1
name: roll-call
title: Off-network roll call
source: {document: An invented clause, clause: "7.2"}

messages:
  REQUEST:
    title: ROLL REQUEST
    fields: {rollID: token, leader: identity}
  ANSWER:
    title: ROLL ANSWER
    fields:
      rollID: token
      member: {type: identity, title: member ID}

machines:
  ue:
    phrases: MCRoll client
    states:
      R1: at rest
      R2: collecting answers
      R3: asking the user
      R4: holding off
    timers:
      TR1: {purpose: request repetition, default: 2s}
      TR2: {purpose: user's answer, default: 20s}
      TR3: {purpose: hold-off, default: 10s}
    config:
      confirm: {type: bool, phrases: confirmation by user}
      CR1Limit: {type: int, title: upper limit of CR1, default: 2}
    stored:
      rollID: {type: token, title: roll number}
      leader: {type: identity, title: leader ID}
      present: {type: set of identity, title: list of present members}
      CR1: {type: int, title: requests sent}
    flags:
      leading: {from: user start, until: R1, phrases: [leading UE, "!answering UE"]}
    inputs:
      start: {counted: true, phrases: start roll call}
      answer: {phrases: answer roll call}
      drop: {phrases: drop roll call}
    effects:
      show present: {with: [present], phrases: "show list of present members to [MCRoll] user"}
      sound tone: {phrases: sound roll tone}
    unhandled:
      receive: 7.2.3.8.1
      expiry: 7.2.3.8.2
    rules:
      - clause: 7.2.3.1
        title: Starting a roll call
        in: R1
        upon: user start
        shall:
          - draw rollID
          - store leader = self
          - clear present
          - generate REQUEST: # see clause 9.1
              rollID: rollID
              leader: leader
          - send REQUEST
          - store CR1 = 1
          - start TR1
        enter: R2

      - clause: 7.2.3.2
        case: again
        title: Repeating the request
        in: R2
        upon: expiry TR1
        if: CR1 < CR1Limit
        shall:
          - generate REQUEST: # see clause 9.1
              rollID: rollID
              leader: leader
          - send REQUEST
          - store CR1 = CR1 + 1
          - restart TR1

      - clause: 7.2.3.2
        case: done
        title: Repeating the request
        in: R2
        upon: expiry TR1
        if: CR1 >= CR1Limit
        shall:
          - show present
          - clear rollID
        enter: R1

      - clause: 7.2.3.3
        title: An answer arrives
        in: R2
        upon: receive ANSWER
        if: ANSWER.rollID == rollID
        shall:
          - add ANSWER.member to present
        enter: R2

      - clause: 7.2.3.4
        case: ask
        title: A request arrives
        in: R1
        upon: receive REQUEST
        if: confirm
        shall:
          - store rollID = REQUEST.rollID
          - store leader = REQUEST.leader
          - sound tone
          - start TR2
        enter: R3

      - clause: 7.2.3.4
        case: answer at once
        title: A request arrives
        in: R1
        upon: receive REQUEST
        if: "!confirm"
        shall:
          - store rollID = REQUEST.rollID
          - store leader = REQUEST.leader
          - generate ANSWER: # see clause 9.2
              rollID: rollID
              member: self
          - send ANSWER to leader
          - start TR3
        enter: R4

      - clause: 7.2.3.5
        case: answer
        title: The user answers, or does not
        in: R3
        upon: user answer
        shall:
          - stop TR2
          - generate ANSWER: # see clause 9.2
              rollID: rollID
              member: self
          - send ANSWER to leader
          - start TR3
        enter: R4

      - clause: 7.2.3.5
        case: timeout
        title: The user answers, or does not
        in: R3
        upon: expiry TR2
        shall:
          - start TR3
        enter: R4

      - clause: 7.2.3.6
        case: leading
        title: Giving up
        in: R2
        upon: user drop
        if: leading
        shall:
          - stop TR1
          - clear rollID
        enter: R1

      - clause: 7.2.3.6
        case: answering
        title: Giving up
        in: [R3, R4]
        upon: user drop
        if: "!leading"
        shall:
          - stop TR2
          - restart TR3
        enter: R4

      - clause: 7.2.3.7
        title: End of the hold-off
        in: R4
        upon: expiry TR3
        shall:
          - clear rollID
        enter: R1

properties:
  at-rest-is-clean:
    meaning: A client at rest has no roll number and no running timer.
    always: all(u, ue, implies(u.state == R1, !has(u.rollID) && !u.running(TR1) && !u.running(TR2) && !u.running(TR3)))
  someone-is-counted:
    meaning: A leader can learn that a member is present.
    sometimes: some(u, ue, len(u.present) > 0)
