format: 1
title: A manual call that nobody answers is refused after TFP2
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - wait 30s
  - expect bob: {state: P1, sent: [{REJECT to alice: {reason: FAILED}}]}
  - expect alice: P1
