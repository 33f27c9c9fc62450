format: 1
title: Two calls draw one identifier, and the END of one ends the other
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
  network: [collision]
steps:
  - hold
  - alice user initiate, colliding
  - bob user initiate, colliding
  - resume
  - expect bob: {clause: 10.3.2.4.12, stored: {callID: alice.callID}}
  - alice user release
  - expect bob: {clause: 10.3.2.4.8, state: B1, sent: none, running: TFB2}
  - wait 3s
  - expect bob: {clause: 10.3.2.4.14.3, ignored: expiry TFB2, did: none, running: none}
  - expect: {broken: [single-transmitter, ended-by-originator, idle-is-clean]}
