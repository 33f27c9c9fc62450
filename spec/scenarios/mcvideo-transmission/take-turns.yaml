format: 1
title: Two users take turns, and a request past the limit is rejected
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - expect alice: {clause: 7.2.3.5.4 (reject), sent: [DENY: {cause: LIMIT_REACHED, user: bob}]}
  - expect bob: {state: has-no-permission, effects: notify denied, stored: {arbitrator: alice}}
  - alice user release
  - expect bob: {clause: 7.2.3.4.4, state: silence, running: T230}
  - bob user press
  - wait 120ms
  - expect bob: {state: arbitration}
  - expect alice: {state: has-no-permission, stored: {arbitrator: bob, transmitters: [bob]}}
  - bob signal release call
  - expect bob: {clause: 7.2.3.9.2, state: Start-stop, running: none}
  - expect: {broken: none}
