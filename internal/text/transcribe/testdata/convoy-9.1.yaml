# Written by shall import (cc5b6cb48762). Edit freely: import never overwrites an edited table.
format: 1
name: convoy
title: Ramp participant state diagram
source: {document: convoy.txt, clause: "9.1"}

notes:
  - Imported from convoy.txt.

records:
  QueueEntry:
    fields:
      user: identity
      priority: int

messages:
  REQUEST:
    title: Ramp Request
    fields:
      userID: {type: identity, title: User ID}
      priority: {type: int, title: Ramp Priority}
  GIVEN:
    title: Ramp Given
    fields:
      ssrc: {type: ordered token 32, title: SSRC}
      userID: {type: identity, title: User ID}
      queue: {type: list of 8 QueueEntry, title: queue, optional: true}

machines:
  ue:
    title: Ramp participant state diagram
    phrases: ramp participant
    states:
      Start-stop: Start-stop
      waiting: "R: waiting"
      on-ramp: "R: on ramp"
    timers:
      T71: {purpose: Ramp Request}
      T72: {purpose: Patience, per: identity}
    counters:
      C71: {limit: 2, purpose: Ramp Request}
    config:
      ownSSRC: {type: ordered token 32, title: own SSRC}
    stored:
      queue: {type: list of 8 QueueEntry, title: queue}
      ssrcHolder: {type: ordered token 32, title: SSRC of the ramp holder}
    inputs:
      use: {title: use the ramp, with: {requestedPriority: {type: int, title: requested priority, values: [0, 1]}}}
      leave: leave the ramp
    signals:
      session established terminating: {counted: true, title: "ramp session is established, the terminating ramp participant"}
      session release request: session release request from the signalling plane
    questions:
      loadUrgent: {type: bool, title: load is urgent}
      urgent: {type: bool, title: urgent}
    effects:
      give ramp busy: provide a ramp busy notification to the user
      release all resources: release all resources including any running timers
    unhandled:
      receive: 9.1.1
    rules:
      - clause: 9.1.2.1
        title: Arrival
        in: Start-stop
        upon: signal session established terminating
        shall:
          - 1) create ue
          - 2) enter waiting

      - clause: 9.1.3.1
        title: Asking (ramp button pressed)
        in: waiting
        upon: user use
        shall:
          - 1) send REQUEST:
              - a) set userID = self
              - b) if loadUrgent: [set priority = user.requestedPriority]
          - 2) start T71
          - store C71 = 1
          - 3) remain

      - clause: 9.1.3.2
        title: Nobody answers
        in: waiting
        upon: expiry T71
        if: C71 >= C71Limit
        prevails: The text lets 9.1.3.3 apply too, and does not say which goes first.
        shall:
          - 1) enter on-ramp

      - clause: 9.1.3.3
        title: Asking again
        in: waiting
        upon: expiry T71
        shall:
          - 1) send REQUEST again
          - 2) restart T71
          - increment C71

      - clause: 9.1.3.4
        case: case 1
        title: The ramp is given
        in: waiting
        upon: receive GIVEN
        if: GIVEN.userID == self
        shall:
          - 1) stop T71
          - 2) enter on-ramp

      - clause: 9.1.3.4
        case: case 2
        title: The ramp is given
        in: waiting
        upon: receive GIVEN
        if: "!has(ssrcHolder) && GIVEN.userID != self"
        shall:
          - 1) store ssrcHolder = GIVEN.ssrc
          - 2) may give ramp busy

      - clause: 9.1.4.1
        title: "Enter the 'R: on ramp' state"
        in: on-ramp
        upon: entry
        shall:
          - 1) clear ssrcHolder

      - clause: 9.1.4.2
        title: A request arrives
        in: on-ramp
        upon: receive REQUEST
        if: "!urgent"
        shall:
          - 1) if !full(queue):
              - add to queue: {user: REQUEST.userID, priority: REQUEST.priority}
          - 2) start T72[REQUEST.userID]

      - clause: 9.1.4.3
        title: Patience ends
        in: on-ramp
        upon: expiry T72
        shall:
          - 1) remove T72.key from queue

      - clause: 9.1.4.4
        title: Handing over
        note: "Step 1. c. sends of each entry: ID in Queued User ID, priority in Queue Info."
        in: on-ramp
        upon: user leave
        if: len(queue) > 0
        shall:
          - 1) send GIVEN:
              - set ssrc = ownSSRC
              - a) set userID = first(queue)
              - b) remove first(queue) from queue
              - c) set queue = queue
          - 2) enter waiting

      - clause: 9.1.5.2
        title: Release
        in: any
        except: Start-stop
        upon: signal session release request
        shall:
          - 1) release all resources
          - stop T71
          - stop T72
          - 2) enter Start-stop
