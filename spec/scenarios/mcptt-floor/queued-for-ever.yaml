format: 1
title: A request is queued by a talker who has not spoken, and no timer runs
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
config:
  alice: {queueUsage: true}
  bob: {queueUsage: true}
steps:
  - bob signal join group call
  - alice signal originate
  - wait 4s
  - bob user press
  - expect bob: {state: queued, running: none}
  - alice signal release call
  - wait 1h
  - expect bob: queued
  - expect: {broken: never-stranded}
