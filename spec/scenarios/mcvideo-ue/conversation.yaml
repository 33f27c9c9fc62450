format: 1
title: Two users take turns in a group call, and a third breaks in with an emergency
table: mcvideo-ue
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - alice user group initiate
  - wait 150ms
  - expect alice: {that: [group_call.state == S3, groupFloor.state == arbitration]}
  - expect bob: {that: [group_call.state == S3]}
  - alice user groupFloor media
  - expect bob: {effects: render media}
  - alice user groupFloor release
  - wait 4s
  - bob user groupFloor press
  - wait 120ms
  - expect bob: {that: [groupFloor.state == arbitration]}
  - bob user groupFloor media
  - expect alice: {effects: render media}
  # Carol asks first, and raises the call's type once she has the floor.
  - fix carol: {groupFloor.emergencyAsked: true}
  - carol user groupFloor press
  - expect carol: {that: [groupFloor.state == has-permission]}
  - carol user group upgrade: {target: EMERGENCY_GROUP_CALL}
  - carol user groupFloor media
  - expect alice: {effects: render media}
  - expect bob: {effects: render media, that: group_callType.state == T1}
  - carol user groupFloor release
  - alice user group release
  - expect alice: {that: [group_call.state == S6, groupFloor.state == Start-stop]}
  - expect: {intact: [one-talker, emergency-preempts, idle-is-clean]}
