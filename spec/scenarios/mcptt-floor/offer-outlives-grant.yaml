format: 1
title: A queued user accepts an offer that the granter has given up, so two talk
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
config:
  alice: {queueUsage: true}
  bob: {queueUsage: true}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - alice user release
  - wait 320ms
  - expect alice: {state: silence}
  - expect bob: {state: queued, running: [T203, T233]}
  - alice user press
  - wait 120ms
  - bob user press
  - expect alice: has-permission
  - expect bob: {clause: 7.2.3.8.8, state: has-permission}
  - expect: {broken: one-talker}
