format: 1
title: An originator hears its own announcements, and takes no notice
table: mcptt-broadcast-hardened
world:
  actors: {alice: ue}
  network: [echo]
steps:
  - alice user initiate
  - expect alice: {ignored: receive BROADCAST}
  - hold
  - wait 3s
  - alice user release
  - resume
  - expect alice: {ignored: receive BROADCAST, effects: none, state: B1}
  - expect: {broken: none}
