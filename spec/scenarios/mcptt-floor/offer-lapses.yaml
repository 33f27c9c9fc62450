format: 1
title: A user who lets an offer lapse hears no other talker until T230
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor, carol: floor}
config:
  alice: {queueUsage: true}
  bob: {queueUsage: true}
  carol: {queueUsage: true}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - alice user release
  - wait 4s
  - expect bob: {state: silence, stored: {arbitrator: alice.ownSSRC}}
  - drop next TAKEN to bob
  - carol user press
  - wait 120ms
  - carol user media
  - expect bob: {state: silence, ignored: receive MEDIA}
  - expect: {broken: speech-is-played}
