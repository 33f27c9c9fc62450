format: 1
title: A user rejects a call, and the UE ignores it until it ends
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - wait 1s
  - bob user reject
  - expect bob:
      clause: 10.3.2.4.4
      did: [stop TFB3, start TFB1]
      state: B4
      running: TFB1
  - wait 2s
  - expect bob: {clause: 10.3.2.4.10, did: restart TFB1, state: B4, left: {TFB1: 300s}}
  - alice user release
  - expect bob:
      clause: 10.3.2.4.8
      state: B1
      running: none
      stored: {callID: none}
  - expect: {broken: none}
