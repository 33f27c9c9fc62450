format: 1
title: A listener keeps an arbitrator that has gone, ignores the next, and transmits too
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission, carol: transmission}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - carol user press
  - alice signal release call
  - wait 4s
  - expect carol: {state: silence, stored: {arbitrator: alice}}
  - drop next TAKEN to carol
  - bob user press
  - wait 120ms
  - carol user press
  - expect carol: {ignored: receive DENY}
  - wait 120ms
  - expect carol: arbitration
  - expect: {broken: one-talker}
