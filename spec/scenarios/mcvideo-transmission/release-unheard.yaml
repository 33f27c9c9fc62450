format: 1
title: A listener to the caller ignores its release, as no step made it the arbitrator
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - alice user release
  - expect bob: {state: has-no-permission, ignored: receive ARBITRATION_RELEASE}
  - wait 4s
  - expect bob: {clause: 7.2.3.4.5, state: silence}
