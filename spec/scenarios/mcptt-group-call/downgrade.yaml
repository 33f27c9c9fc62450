format: 1
title: The user ends an emergency. The first end is lost, and five go out in all
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 2s
  - drop next EMERGENCY_END
  - alice user downgrade
  - expect alice: {clause: 10.2.3.4.8.1, state: T2, sent: EMERGENCY_END}
  - expect bob: T1
  - wait 1s
  - expect bob: {clause: 10.2.3.4.8.3, state: T2, running: [TFG2, TFG6]}
  - wait 5s
  - expect alice: {sent: [EMERGENCY_END, EMERGENCY_END, EMERGENCY_END], stored: {CFG11: 5}}
