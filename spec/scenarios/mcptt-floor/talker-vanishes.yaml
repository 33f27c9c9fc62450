format: 1
title: A talker goes out of range, and T203 frees the floor
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - drop
  - wait 4s
  - expect bob: {clause: 7.2.3.4.4, state: silence, stored: {arbitrator: none}}
  - wait 600s
  - expect bob: {clause: 7.2.3.3.7, effects: report inactivity, state: Start-stop, running: none}
