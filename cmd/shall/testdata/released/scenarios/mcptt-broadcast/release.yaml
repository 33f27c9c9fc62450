format: 1
title: The originator ends the call
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 1s
  - alice user release
  - expect alice:
      clause: 10.3.2.4.7
      did: [release media, send END, stop TFB2, stop TFB1, stop floor]
      sent:
        - END: {callID: drawn by alice, originator: alice, groupID: "sip:fire@example.org"}
      stored: {callID: none}
      state: B1
      running: none
  - expect bob:
      clause: 10.3.2.4.8
      did: [release media, stop TFB1, stop floor]
      stored: {callID: none}
      state: B1
      running: none
  - expect: {broken: none}
