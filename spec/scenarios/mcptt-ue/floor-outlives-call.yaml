format: 1
title: A private call ends on an unanswered upgrade, and the caller keeps the floor
table: mcptt-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user private initiate: {callee: bob, automatic: true}
  - drop
  - alice user private upgrade
  - wait 1s
  - expect alice: {that: [private_call.state != P4, privateFloor.state == has-permission]}
  - expect: {broken: idle-is-clean}
