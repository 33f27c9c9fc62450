format: 1
title: A listener misses the END, and times out
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - drop END
  - alice user release
  - wait 299s
  - expect bob: B2
  - wait 1s
  - expect bob:
      clause: 9.4.2.4.11
      did: [release media, stop floor]
      stored: {callID: none}
      state: B1
      running: none
