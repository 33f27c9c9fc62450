format: 1
title: An announcement arrives after the END of its call, and is discarded
table: mcptt-broadcast-hardened
world:
  actors: {alice: ue, bob: ue}
  network: [reordering]
steps:
  - hold next BROADCAST
  - alice user initiate
  - alice user release
  - expect bob: {clause: 10.3.2.4.15, stored: {endedID: drawn by alice, endedBy: alice}}
  - bob receive BROADCAST
  - expect bob: {ignored: receive BROADCAST, state: B1}
  - expect: {broken: none}
