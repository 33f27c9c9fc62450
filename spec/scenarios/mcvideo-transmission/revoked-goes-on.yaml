format: 1
title: A transmitter that is revoked takes no notice
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission, carol: transmission}
config:
  alice: {maxTransmitters: 2}
  bob: {maxTransmitters: 2}
  carol: {maxTransmitters: 2}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - bob user media
  - fix carol: {priority: 5}
  - carol user press
  - expect alice: {clause: 7.2.3.5.8, sent: [REVOKED: {user: bob}, GRANTED: {user: carol}]}
  - expect bob: {state: has-permission, ignored: [receive REQUEST, receive REVOKED]}
  - expect carol: has-permission
  - expect: {broken: one-talker}
