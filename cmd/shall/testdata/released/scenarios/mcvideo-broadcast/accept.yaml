format: 1
title: A user accepts a call of which no step has told them
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - expect bob:
      clause: 9.4.2.4.2 (ask the user)
      stored:
        callID: drawn by alice
        callType: BROADCAST_GROUP_CALL
        originator: alice
        groupID: sip:fire@example.org
        sdp: made by alice
      did: start TFB3
      state: B3
      left: {TFB3: 30s}
  - wait 2s
  - bob user accept
  - expect bob:
      clause: 9.4.2.4.3
      did: [establish media, start terminating floor, stop TFB3, start TFB1]
      state: B2
      running: TFB1
  - expect: {broken: user-is-told}
