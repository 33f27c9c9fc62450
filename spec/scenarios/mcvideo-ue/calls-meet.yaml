format: 1
title: A group call, a private call and a broadcast all go on at once
table: mcvideo-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user group initiate
  - wait 150ms
  - alice user private initiate: {callee: bob, automatic: true}
  - bob user broadcast initiate
  - expect alice: {that: [group_call.state == S3, private.state == P4, broadcast.state == B2]}
  - expect alice: {that: [groupFloor.state == arbitration, privateFloor.state == has-no-permission, broadcastFloor.state == has-no-permission]}
  - alice user groupFloor media
  - expect bob: {that: [broadcastFloor.state == arbitration]}
  - expect bob: {effects: render media}
  - expect: {broken: [broadcast-has-the-air]}
