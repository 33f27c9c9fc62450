format: 1
title: A cancel that crosses the answer leaves the callee's media open
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - wait 1s
  - hold
  - bob user accept
  - alice user cancel
  - resume
  - wait 2s
  - expect bob: {state: P0, that: media}
  - expect: {broken: media-is-released}
