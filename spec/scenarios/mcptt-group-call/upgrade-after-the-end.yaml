format: 1
title: After the call's maximum duration, its call type control still announces it
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
config:
  alice: {maxDuration: 20s}
  bob: {maxDuration: 20s}
steps:
  - alice user initiate
  - wait 21s
  - expect alice: {state: [S6, T2]}
  - alice user upgrade: {target: EMERGENCY_GROUP_CALL}
  - expect alice: {state: [S6, T1], sent: ANNOUNCEMENT}
  - expect: {broken: only-members-announce}
