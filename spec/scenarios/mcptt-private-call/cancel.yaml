format: 1
title: The caller gives up while the call rings
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - wait 1s
  - alice user cancel
  - expect bob: {clause: 11.2.2.4.4.8, state: P1, running: [TFP7]}
  - expect alice: {state: P1, running: [TFP7]}
