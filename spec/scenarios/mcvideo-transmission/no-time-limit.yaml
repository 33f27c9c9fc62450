format: 1
title: Each packet restarts T206, so a user who keeps transmitting is never cut off
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - wait 26s
  - alice user media
  - wait 26s
  - expect alice: {state: arbitration, running: T206}
  - expect: {broken: talk-is-limited}
