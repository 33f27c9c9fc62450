format: 1
title: Two requests are queued by priority, and the queue goes with the floor
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor, carol: floor}
config:
  alice: {queueUsage: true}
  bob: {queueUsage: true}
  carol: {queueUsage: true}
steps:
  - bob signal join group call
  - carol signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - expect bob: {state: queued, clause: [7.2.3.4.2, 7.2.3.6.3 (arbitrator)]}
  - fix alice: {priority: 5}
  - fix carol: {priority: 5}
  - carol user press
  - expect alice: {stored: {queue: [carol, bob]}}
  - bob user ask position
  - expect alice: {clause: 7.2.3.5.8, sent: [POSITION_INFO: {queuedUser: bob, place: 2}]}
  - alice user release
  - expect alice: {clause: 7.2.3.5.6, state: pending-granted, sent: [GRANTED: {user: carol, queue: [bob]}]}
  - expect carol: {state: queued, effects: [stop rendering, notify granted]}
  - carol user press
  - carol user media
  - expect carol: {state: has-permission, stored: {queue: [bob]}}
  - expect alice: {clause: 7.2.3.7.2, state: has-no-permission}
  - carol user release
  - bob user press
  - bob user media
  - expect bob: has-permission
  - expect carol: {state: has-no-permission, effects: render media}
  - expect: {intact: [one-talker, grant-is-served]}
