format: 1
title: Two users take turns, and a request for a busy floor is denied
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - expect bob: {clause: 7.2.3.4.6 (no arbitrator), effects: render media, stored: {arbitrator: alice.ownSSRC}}
  - bob user press
  - expect alice: {clause: 7.2.3.5.4 (deny), sent: [DENY: {cause: ANOTHER_HAS_PERMISSION, user: bob}]}
  - expect bob: {state: has-no-permission, effects: notify denied}
  - alice user release
  - expect bob: {clause: 7.2.3.4.3, state: silence, running: T230}
  - bob user press
  - wait 119ms
  - expect bob: {state: pending-request, sent: [REQUEST, REQUEST]}
  - wait 1ms
  - expect bob: {clause: 7.2.3.6.6, state: has-permission, sent: TAKEN}
  - bob user media
  - expect alice: {state: has-no-permission, effects: render media}
  - bob signal release call
  - expect bob: {clause: 7.2.3.9.2, state: Start-stop, running: none}
  - expect: {broken: none}
