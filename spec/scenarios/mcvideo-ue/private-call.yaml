format: 1
title: Two users talk in a private call, whose release stops transmission control
table: mcvideo-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user private initiate: {callee: bob, automatic: true}
  - expect alice: {that: [privateFloor.state == has-no-permission]}
  - alice user privateFloor press
  - wait 120ms
  - expect alice: {that: [privateFloor.state == arbitration]}
  - alice user privateFloor media
  - expect bob: {effects: render media}
  - bob user private release
  - expect alice: {that: [private.state == P1, privateFloor.state == Start-stop]}
  - expect bob: {that: [private.state == P1, privateFloor.state == Start-stop]}
  - expect: {intact: [one-talker, idle-is-clean]}
