format: 1
title: A user does not answer, and the UE ignores the call
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
timers: {TFB3: 4s}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - drop to bob
  - wait 3s
  - expect bob: {state: B3, left: {TFB3: 1s}}
  - wait 1s
  - expect bob: {clause: 10.3.2.4.5, did: start TFB1, state: B4}
  - alice user release
  - wait 300s
  - expect bob: {clause: 10.3.2.4.11 (terminating), state: B1, stored: {callID: none}}
  - expect: {broken: none}
