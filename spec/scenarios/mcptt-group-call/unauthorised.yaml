format: 1
title: A user who may not start an emergency call starts a call with no type
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
config:
  alice: {mayCallEmergency: false}
steps:
  - alice user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 150ms
  - expect alice: {state: [S3, T0], stored: {current: none}}
  - expect: {broken: call-has-a-type}
