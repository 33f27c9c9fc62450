format: 1
title: The originator ends the call, and both UEs keep something of it
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 1s
  - alice user release
  - expect alice:
      clause: 9.4.2.4.7
      did: [release media, send END, stop TFB2, stop floor]
      sent:
        - END: {callID: drawn by alice, originator: alice, groupID: "sip:fire@example.org"}
      stored: {callID: drawn by alice}
      state: B1
      running: none
  - expect bob:
      clause: 9.4.2.4.8
      did: [release media, stop floor]
      stored: {callID: drawn by alice}
      state: B1
      running: TFB1
  - expect: {broken: [call-id-cleared, idle-is-clean]}
