format: 1
title: A user does not answer, and the UE waits in B4 for an END that it has missed
table: mcvideo-broadcast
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
  - expect bob: {clause: 9.4.2.4.5, did: none, state: B4}
  - alice user release
  - wait 300s
  - expect bob: {state: B4, running: none}
  - expect: {broken: [never-stranded, returns-to-idle, no-deadlock]}
