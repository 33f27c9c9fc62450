format: 1
title: Two users who call each other at once both get nothing
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - hold
  - alice user initiate
  - bob user initiate
  - resume
  - wait 30s
  - expect alice: {state: P2, effects: none}
  - expect bob: {state: P2, effects: none}
  - wait 120ms
  - expect alice: P1
  - expect bob: P1
