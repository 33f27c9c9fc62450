format: 1
title: The release is lost, and the group stays busy
table: onnetwork-broadcast
world: lossy
steps:
  - caller user initiate
  - drop next FLOOR_RELEASE
  - caller user release
  - expect server: Active
  - expect member: Listening
  - expect: {broken: [group-is-freed, call-is-released]}
