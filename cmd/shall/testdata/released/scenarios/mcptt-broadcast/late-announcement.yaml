format: 1
title: An announcement arrives after the END of its call, and starts media
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
  network: [reordering]
steps:
  - hold next BROADCAST
  - alice user initiate
  - alice user release
  - expect bob: {ignored: receive END}
  - bob receive BROADCAST
  - expect bob: {clause: 10.3.2.4.2, state: B2}
  - expect: {broken: no-ghost-call, in flight: 0}
