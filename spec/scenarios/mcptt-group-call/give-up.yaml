format: 1
title: The user gives up while probing, asks again, and gives up again
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - alice user release
  - expect alice: {state: S7, running: TFG1}
  - alice user initiate
  - expect alice: {clause: [10.2.2.4.5.6, 10.2.3.4.2], state: S2, sent: PROBE}
  - alice user release
  - wait 150ms
  - expect alice: {clause: 10.2.2.4.5.8, state: S1, sent: none, running: none}
  - expect: {broken: none}
