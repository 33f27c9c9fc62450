format: 1
title: A timer that a cancelled call left running ends the next call while it rings
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - wait 1s
  - alice user cancel
  - wait 29110ms
  - alice user initiate
  - wait 10ms
  - expect alice: {clause: 10.3.2.4.2.6, state: P1}
  - expect bob: P5
