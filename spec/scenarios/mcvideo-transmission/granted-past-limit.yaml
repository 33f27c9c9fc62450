format: 1
title: A grant does not count until its media comes, so the limit is passed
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
  - carol user press
  - expect bob: has-permission
  - expect carol: has-permission
  - expect alice: {state: arbitration, stored: {transmitters: none}}
  - expect: {broken: one-talker}
