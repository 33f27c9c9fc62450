format: 1
title: One lost acknowledgement leaves the caller alone in the call, and the callee's media open
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - drop next ACCEPT_ACK
  - alice user initiate: {automatic: true}
  - wait 2s
  - expect alice: P4
  - expect bob: {state: P0, that: media}
  - expect: {broken: media-is-released}
