format: 1
title: Each repeat keeps the listener in the call, until the originator's time is up
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
timers: {TFB1: 10s}
steps:
  - alice user initiate
  - wait 3s
  - expect bob: {clause: 10.3.2.4.12, did: restart TFB1, state: B2, left: {TFB1: 10s}}
  - expect alice: {left: {TFB1: 7s}}
  - wait 6s
  - wait 1s
  - expect alice:
      clause: 10.3.2.4.11 (originating)
      did: [release media, send END, stop TFB2, stop floor]
      sent:
        - END: {callID: drawn by alice, originator: alice, groupID: "sip:fire@example.org"}
      stored: {callID: none}
      state: B1
      running: none
  - expect bob: {clause: 10.3.2.4.8, state: B1}
  - expect: {broken: none}
