format: 1
title: An imminent peril call wins over an older basic one, and an emergency over both
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - drop
  - alice user initiate
  - wait 1s
  - bob user initiate: {kind: IMMINENT_PERIL_GROUP_CALL}
  - wait 1s
  - carol user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 1s
  - resume
  - bob expiry TFG2
  - expect alice: {state: T3, stored: {originator: bob}}
  - expect carol: {ignored: receive ANNOUNCEMENT}
  - carol expiry TFG2
  - expect alice: {state: T1, stored: {originator: carol}, running: [TFG2, TFG6]}
  - expect bob: {state: T1, stored: {originator: carol, priority: EMERGENCY_GROUP_CALL}}
