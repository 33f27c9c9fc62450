format: 1
title: A member that misses another user's ends goes on announcing the emergency, and brings it back
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate: {kind: EMERGENCY_GROUP_CALL}
  - wait 2s
  - drop EMERGENCY_END
  - bob user downgrade
  - wait 5s
  - bob expiry TFG2
  - expect alice: T1
  - alice expiry TFG2
  - expect bob: {clause: 9.3.3.4.7.2, state: T1}
