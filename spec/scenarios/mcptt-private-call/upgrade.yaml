format: 1
title: The callee upgrades the call and ends the emergency, and a second one runs out
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate: {automatic: true}
  - bob user upgrade
  - expect bob: {state: [P4, Q2], stored: {caller: bob, callee: alice}, effects: establish emergency media, running: [TFP5, TFP8]}
  - expect alice: {state: [P4, Q2], stored: {caller: bob, callee: alice, priority: EMERGENCY_PRIVATE_CALL}}
  - bob user downgrade
  - expect bob: {state: Q1, sent: CANCEL to alice, effects: restore media, running: TFP5}
  - expect alice: {state: Q1, sent: CANCEL_ACK to bob, effects: restore media}
  - alice user upgrade
  - wait 3m
  - expect alice: {clause: 11.2.3.4.6A, state: [P4, Q1]}
  - expect bob: {clause: 11.2.3.4.6A, state: [P4, Q1]}
  - expect: {broken: none}
