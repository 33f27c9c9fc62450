format: 1
title: Two users start at once, and a listener heeds only the call that it joined
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - hold
  - alice user initiate
  - carol user initiate
  - resume
  - expect bob:
      ignored: receive BROADCAST
      stored: {originator: alice}
  - expect: {broken: single-transmitter-per-group}
  - carol user release
  - expect bob: {ignored: receive END, did: none, state: B2}
  - bob user initiate
  - expect bob: {ignored: user initiate, did: none, state: B2}
