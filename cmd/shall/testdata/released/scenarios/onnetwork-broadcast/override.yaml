format: 1
title: A supervisor overrides the originator
table: onnetwork-broadcast
steps:
  - caller user initiate
  - supervisor user request floor
  - expect caller: {effects: [stop transmitting, play media], state: Listening}
  - expect supervisor: {effects: start transmitting, state: Transmitting}
  - supervisor user release
  - expect server: Idle
  - expect: {broken: none}
