format: 1
title: Two calls draw one identifier, and the END of one leaves the other alone
table: mcptt-broadcast-hardened
world:
  actors: {alice: ue, bob: ue}
  network: [collision]
steps:
  - hold
  - alice user initiate, colliding
  - bob user initiate, colliding
  - resume
  - expect bob: {ignored: receive BROADCAST}
  - alice user release
  - expect bob: {did: none, state: B2}
  - expect: {broken: single-transmitter, intact: [ended-by-originator, idle-is-clean, bounded-duration]}
