format: 1
title: Leaving a call stops neither transmission control nor TFG6
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 1s
  - alice user release
  - expect alice: {effects: release media, running: [TFG5, TFG6]}
  - bob user release
  - wait 30s
  - expect alice: {state: S1, running: TFG6, that: floor}
  - expect: {broken: idle-is-clean}
