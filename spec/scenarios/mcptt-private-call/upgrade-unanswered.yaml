format: 1
title: An upgrade that gets no answer in 120 ms ends the call, with no release and with the media open
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate: {automatic: true}
  - drop
  - alice user upgrade
  - wait 120ms
  - expect alice: {state: P1, sent: [SETUP to bob, SETUP to bob], effects: none}
  - expect bob: P4
  - expect: {broken: media-is-released}
