format: 1
title: Two users press together, and the higher SSRC wins
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission}
steps:
  - alice signal join group call
  - bob signal join group call
  - hold
  - alice user press
  - bob user press
  - resume
  - expect alice: {clause: 7.2.3.7.11}
  - wait 120ms
  - expect bob: arbitration
  - expect alice: {state: has-no-permission, effects: notify denied}
  - expect: {intact: one-talker}
