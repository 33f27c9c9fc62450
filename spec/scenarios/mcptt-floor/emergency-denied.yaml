format: 1
title: Once the call is an emergency, the user who needs the floor is denied it
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - fix: {emergencyCall: true}
  - fix bob: {emergencyAsked: true, priority: 5}
  - bob user press
  - expect alice: {clause: 7.2.3.5.4 (deny), state: has-permission}
  - expect bob: {state: has-no-permission, effects: notify denied}
  - expect: {broken: emergency-preempts}
