format: 1
title: A user who leaves and rejoins can neither follow nor raise an emergency
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 2s
  - bob user release
  - bob user initiate
  - expect bob: {state: [S3, T0]}
  - bob user upgrade: {target: EMERGENCY_GROUP_CALL}
  - expect bob: {ignored: user upgrade}
  - wait 2s
  - alice user upgrade: {target: EMERGENCY_GROUP_CALL}
  - expect bob: {ignored: receive ANNOUNCEMENT, stored: {current: BASIC_GROUP_CALL}}
  - expect: {broken: call-type-is-controlled}
