format: 1
title: A user who asks for an emergency call and finds a basic one has an emergency that nothing ends
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop
  - alice user initiate
  - wait 2s
  - resume
  - bob user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 100ms
  - expect bob: {state: [S3, T0], stored: {current: EMERGENCY_GROUP_CALL}, running: [TFG2, TFG6]}
  - expect alice: T2
  - wait 15s
  - expect alice: T1
  - bob user downgrade
  - expect bob: {ignored: user downgrade}
  - alice user downgrade
  - expect bob: {ignored: receive EMERGENCY_END}
  - bob expiry TFG2
  - expect alice: T1
  - expect: {broken: call-type-is-controlled}
