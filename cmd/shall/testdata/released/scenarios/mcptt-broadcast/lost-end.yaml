format: 1
title: A listener misses the END, and times out
table: mcptt-broadcast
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
      clause: 10.3.2.4.11 (terminating)
      did: [release media, stop floor]
      stored: {callID: none}
      state: B1
      running: none
