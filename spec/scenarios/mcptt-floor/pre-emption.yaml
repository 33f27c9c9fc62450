format: 1
title: A higher priority takes the floor, and an emergency takes it from that
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor, carol: floor}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - fix bob: {priority: 5}
  - bob user press
  - expect alice: {clause: 7.2.3.5.7, state: pending-granted, effects: stop sending}
  - expect bob: has-permission
  - bob user media
  - expect alice: {state: has-no-permission, effects: render media}
  - expect carol: {clause: 7.2.3.4.6 (candidate), stored: {arbitrator: bob.ownSSRC}}
  - fix carol: {emergencyAsked: true}
  - carol user press
  - expect bob: {clause: 7.2.3.5.7, state: pending-granted}
  - expect carol: {state: has-permission, sent: [REQUEST: {emergency: true}]}
  - expect: {broken: none}
