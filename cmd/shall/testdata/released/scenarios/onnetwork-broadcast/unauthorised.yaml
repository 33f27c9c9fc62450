format: 1
title: A member who may not broadcast is refused
table: onnetwork-broadcast
steps:
  - member user initiate
  - expect server: {clause: R-5.2.1-001, state: Idle}
  - expect member: {effects: notify refusal, state: Idle}
  - expect: {broken: none}
