format: 1
title: A group call, a private call and a broadcast all go on at once
table: mcptt-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user group initiate
  - wait 150ms
  - alice user private initiate: {callee: bob, automatic: true}
  - bob user broadcast initiate
  - expect alice: {that: [group_call.state == S3, private_call.state == P4, broadcast.state == B2]}
  - expect alice: {that: [groupFloor.state == has-permission, privateFloor.state == has-permission, broadcastFloor.state == has-no-permission]}
  - alice user groupFloor media
  - expect bob: {that: [broadcastFloor.state == has-permission]}
  - expect bob: {effects: render media}
  - expect: {broken: [one-microphone, broadcast-has-the-air]}
