format: 1
title: A listener asks for the floor, and is denied
table: onnetwork-broadcast
steps:
  - caller user initiate
  - member user request floor
  - expect server: {clause: 10.6.2.5.2 NOTE 2, did: send FLOOR_DENY to member}
  - expect member: {effects: notify refusal, state: Listening}
  - expect caller: Transmitting
  - caller user release
  - expect: {broken: none}
