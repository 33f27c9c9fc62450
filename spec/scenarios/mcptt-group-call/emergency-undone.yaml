format: 1
title: An announcement that crosses an upgrade undoes it at the user in danger, and only there
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 5s
  - hold
  - alice expiry TFG2
  - bob user upgrade: {target: EMERGENCY_GROUP_CALL}
  - resume
  - expect bob: {clause: 10.2.3.4.7.2, state: T2}
  - expect alice: T1
  - wait 2m
  - expect bob: T2
  - expect alice: T1
  - expect: {broken: emergency-is-kept}
