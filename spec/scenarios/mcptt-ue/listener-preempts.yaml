format: 1
title: A broadcast's listener with a higher priority pre-empts its originator
table: mcptt-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user broadcast initiate
  - alice user broadcastFloor media
  - fix bob: {broadcastFloor.priority: 5}
  - bob user broadcastFloor press
  - expect alice: {effects: stop sending}
  - expect bob: {that: [broadcastFloor.state == has-permission]}
  - expect: {broken: single-transmitter}
