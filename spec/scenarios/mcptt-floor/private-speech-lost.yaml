format: 1
title: In a private call, the start of each turn is not played
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - fix: {privateCall: true}
  - bob signal join private call
  - alice signal originate
  - alice user release
  - bob user press
  - expect alice: {clause: 7.2.3.3.5, state: pending-granted, stored: {arbitrator: none}}
  - expect bob: has-permission
  - bob user media
  - expect alice: {ignored: receive MEDIA}
  - wait 320ms
  - bob user media
  - expect alice: {state: has-no-permission, effects: render media}
  - expect: {broken: speech-is-played}
