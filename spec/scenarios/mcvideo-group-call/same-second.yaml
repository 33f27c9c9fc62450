format: 1
title: An upgrade in the second in which its user started the call is not followed
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 500ms
  - alice user upgrade: {target: EMERGENCY_GROUP_CALL}
  - wait 2m
  - expect alice: T1
  - expect bob: T2
