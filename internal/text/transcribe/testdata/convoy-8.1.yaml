# Written by shall import (30acf47c32d7). Edit freely: import never overwrites an edited table.
format: 1
name: convoy
title: Convoy control
source: {document: convoy.txt, clause: "8"}

notes:
  - Imported from convoy.txt.

types:
  Pace:
    BRISK: 1
    CRAWL: 2
    GENTLE: 3

messages:
  BEACON:
    title: CONVOY BEACON
    fields:
      convoyID: {type: ordered token, title: Convoy identifier}
      departureTime: {type: time, title: Departure time}
      pace: {type: Pace, title: Pace}
      driverLocation: {type: opaque, title: Driver location}
      replyWanted: {type: bool, title: Reply wanted}
  WARNING:
    title: CONVOY WARNING
    fields:
      convoyID: {type: ordered token, title: Convoy identifier}

machines:
  convoy:
    title: Convoy control
    phrases: client
    states:
      V1: parked
      V2: rolling
      V3: invited
    timers:
      TV1: {purpose: next beacon}
      TV2: {purpose: trip limit}
    config:
      longestTrip: {type: duration, setting: Road/LongestTrip, default: 10s}
      leadAuthorised: {type: bool, setting: Road/Lead/Authorised}
      beaconIntervalGiven: {type: duration, title: beacon interval value, default: 10s}
    stored:
      convoyID: {type: ordered token, title: convoy identifier}
      beaconInterval: {type: duration, title: beacon interval}
      departureTime: {type: time, title: departure time}
      routeBody: {type: opaque, title: route body}
      currentLocation: {type: opaque, title: current location}
    inputs:
      start: {counted: true, title: start a convoy}
      leave: leave the convoy
    questions:
      requestedDriverLocation: {type: bool, title: requested Driver location}
      roadDry: {type: bool, title: road is dry}
    effects:
      flash lights: flash the lights
    terms:
      tripTime: {clause: 8.1.4.2, is: longestTrip - (now - departureTime), title: Departure time IE of the CONVOY BEACON message or the stored departure time}
      tripTimeReceived: {clause: 8.1.4.2, is: longestTrip - (now - BEACON.departureTime), title: Departure time IE of the CONVOY BEACON message or the stored departure time}
      beaconTime: {clause: 8.1.4.1, is: beaconInterval / 2 to beaconInterval * 3 / 2}
    rules:
      - clause: 8.1.4.3
        title: Setting off
        in: V1
        upon: user start
        if: leadAuthorised
        shall:
          - 1) draw convoyID
          - 2) store beaconInterval = beaconIntervalGiven
          - 3) store departureTime = now
          - 4) make routeBody
          - 5) create pace
          - 6) start TV1 for beaconTime # see clause 8.1.4.1
          - 7) start TV2 for tripTime # see clause 8.1.4.2
          - 8) enter V2

      - clause: 8.1.4.4
        title: Sending a beacon
        in: V2
        upon: expiry TV1
        shall:
          - 1) generate BEACON:
              - a) set convoyID = convoyID
              - b) set departureTime = departureTime
              - c) set pace = pace.paceKept
              - d) if requestedDriverLocation:
                  - may:
                      - make currentLocation
                      - set driverLocation = currentLocation
              - e) may set replyWanted = true
          - 2) send BEACON
          - 3) start TV1 for beaconTime # see clause 8.1.4.1

      - clause: 8.1.4.5
        title: A beacon arrives
        in: V1
        upon: receive BEACON
        shall:
          - 1) store convoyID = BEACON.convoyID
          - 2) store departureTime = BEACON.departureTime
          - 3) if BEACON.replyWanted && roadDry:
              - a) may flash lights
              - b) enter V3
          - 4) else:
              - a) start TV2 for tripTimeReceived # see clause 8.1.4.2
              - b) enter V2

      - clause: 8.1.4.6
        title: Two convoys meet
        in: [V2, V3]
        upon: receive BEACON
        if: BEACON.convoyID != convoyID && (BEACON.departureTime < departureTime || (BEACON.departureTime == departureTime && BEACON.convoyID < convoyID))
        shall:
          - 1) store convoyID = BEACON.convoyID
          - 2) if state == V3: [enter V2]

      - clause: 8.1.4.7
        title: The trip ends
        in: V2
        upon: [expiry TV2, user leave]
        shall:
          - 1) stop TV1
          - 2) clear convoyID
          - 3) destroy pace
          - 4) enter V1
  pace:
    title: Pace control
    phrases: client
    states:
      W1: steady
      W2: slowing
    timers:
      TW1: {purpose: warning}
    counters:
      CW1: {limit: 2, purpose: warnings}
    stored:
      paceKept: {type: Pace, title: pace}
    inputs:
      change: {counted: true, title: change the pace, with: {pace: {type: Pace, title: pace}}}
      start:
    rules:
      - clause: 8.2.2.1
        title: First pace
        in: W1
        upon: user start
        shall:
          - 1) store paceKept = BRISK

      - clause: 8.2.2.2
        title: Slowing
        in: W1
        upon: user change
        if: user.pace == GENTLE || user.pace == CRAWL
        shall:
          - 1) if user.pace == CRAWL: [store paceKept = CRAWL]
          - else: [store paceKept = GENTLE]
          - 2) store CW1 = 1
          - 3) start TW1
          - 4) enter W2

      - clause: 8.2.2.3
        title: Warning
        in: W2
        upon: expiry TW1
        shall:
          - 1) generate WARNING:
              - a) set convoyID = convoy.convoyID
          - 2) send WARNING
          - 3) increment CW1
          - 4) if CW1 < CW1Limit: [start TW1]
  ue: {parts: [convoy, pace]}
