format: 1
title: A broadcast's listener takes the floor in a pause
table: mcvideo-ue
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user broadcast initiate
  - alice user broadcastFloor media
  - bob user broadcastFloor press
  - expect bob: {effects: notify denied}
  - alice user broadcastFloor release
  - bob user broadcastFloor press
  - wait 120ms
  - expect bob: {that: [broadcastFloor.state == arbitration]}
  - bob user broadcastFloor media
  - expect alice: {effects: render media}
  - expect: {broken: single-transmitter}
