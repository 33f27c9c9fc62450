format: 1
title: A pre-empted arbitrator leaves nobody to arbitrate, so two transmit
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission, carol: transmission}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - fix bob: {priority: 5}
  - bob user press
  - expect alice: {clause: 7.2.3.5.7, state: pending-delegated, sent: [REVOKED: {user: alice}, GRANTED: {next: bob}]}
  - expect bob: has-permission
  - wait 320ms
  - expect alice: silence
  - bob user media
  - carol user press
  - wait 120ms
  - expect carol: arbitration
  - expect bob: has-permission
  - expect: {broken: one-talker}
