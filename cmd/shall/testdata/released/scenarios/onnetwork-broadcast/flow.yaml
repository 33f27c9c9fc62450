format: 1
title: Steps 1 to 3, a broadcast from setup to release
table: onnetwork-broadcast
steps:
  - hold CALL_RESPONSE
  - caller user initiate
  - expect server: {clause: 10.6.2.5.2 step 1, state: Active}
  - resume CALL_RESPONSE
  - expect caller: {effects: start transmitting, state: Transmitting}
  - expect member: {effects: play media, state: Listening}
  - caller user release
  - expect server: {clause: 10.6.2.5.2 step 3, state: Idle}
  - expect member: Idle
  - expect: {broken: none}
