format: 1
title: A listener misses a release, is deaf to the next talker, and then talks too
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor, carol: floor}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - drop next RELEASE to carol
  - alice user release
  - bob user press
  - wait 120ms
  - expect carol: {ignored: [receive REQUEST, receive REQUEST, receive TAKEN]}
  - bob user media
  - expect carol: {ignored: receive MEDIA}
  - carol user press
  - expect carol: {ignored: receive DENY}
  - wait 120ms
  - expect carol: has-permission
  - expect: {broken: [one-talker, speech-is-played]}
