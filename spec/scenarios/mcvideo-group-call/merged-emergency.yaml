format: 1
title: A member that a merge brings into an emergency has no timer to end it
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop
  - alice user initiate
  - bob user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 1s
  - resume
  - bob expiry TFG2
  - expect alice: {clause: [9.3.2.4.6.1, 9.3.3.4.9], state: T1, running: [TFG2, TFG6]}
  - expect: {broken: priority-runs-out}
