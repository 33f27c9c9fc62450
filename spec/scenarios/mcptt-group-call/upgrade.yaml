format: 1
title: A member upgrades the call to an emergency, which runs out at both
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 5s
  - bob user upgrade: {target: EMERGENCY_GROUP_CALL}
  - expect bob: {state: T1, sent: [{ANNOUNCEMENT: {callType: EMERGENCY_GROUP_CALL, lastUser: bob, lastChange: 1005}}]}
  - expect alice: {clause: 10.2.3.4.7.2, state: T1, left: {TFG13: 3m}, stored: {priority: EMERGENCY_GROUP_CALL}}
  - wait 179s
  - expect alice: T1
  - wait 1s
  - expect alice: {clause: 10.2.3.4.8.8, state: [S3, T2], stored: {lastUser: alice, lastChange: 1185}}
  - expect bob: {clause: 10.2.3.4.8.8, state: [S3, T2], stored: {lastUser: alice, priority: BASIC_GROUP_CALL}}
  - expect: {broken: none}
