format: 1
title: A listener is cut off in a long call, and joins it again
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
timers: {TFB1: 10s}
steps:
  - alice user initiate
  - wait 3s
  - expect bob: {ignored: receive BROADCAST, left: {TFB1: 7s}}
  - wait 6s
  - wait 1s
  - expect bob: {clause: 9.4.2.4.11, state: B1}
  - expect alice: B2
  - wait 2s
  - expect bob: {clause: 9.4.2.4.2, state: B2}
  - expect: {broken: listener-stays}
