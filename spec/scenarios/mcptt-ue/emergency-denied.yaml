format: 1
title: A user makes the call an emergency, and is then denied the floor
table: mcptt-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user group initiate
  - wait 150ms
  - alice user groupFloor media
  - wait 1s
  - bob user group upgrade: {target: EMERGENCY_GROUP_CALL}
  - expect alice: {that: group_callType.state == T1}
  - bob user groupFloor press
  - expect bob: {effects: notify denied}
  - expect alice: {that: [groupFloor.state == has-permission]}
  - expect: {broken: emergency-preempts}
