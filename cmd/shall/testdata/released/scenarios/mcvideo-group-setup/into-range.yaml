format: 1
title: A member comes into range, and joins on a repeat
table: mcvideo-group-setup
world: lossy
config:
  caller: {confirmMode: false}
steps:
  - drop to member2
  - caller user initiate
  - expect caller: Transmitting
  - expect member1: {clause: 7.1.3.3.2 step 2, state: Receiving}
  - expect member2: Idle
  - wait 1s
  - resume to member2
  - wait 2s
  - expect member2: {effects: set media parameters, state: Receiving}
  - expect: {broken: none}
