format: 1
title: Two users press together, and the higher SSRC wins
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - alice signal join group call
  - bob signal join group call
  - hold
  - alice user press
  - bob user press
  - resume
  - expect alice: {clause: 7.2.3.6.10}
  - wait 120ms
  - expect bob: has-permission
  - expect alice: pending-request
  - wait 40ms
  - expect alice: {state: has-no-permission, effects: notify denied}
  - expect: {broken: none}
