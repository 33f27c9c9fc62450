format: 1
title: Nobody answers the probes, so the user's own call starts, and an idle UE joins it
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - expect alice: {clause: [10.2.2.4.2.1, 10.2.3.4.2], state: [S2, T0], sent: PROBE, running: [TFG1, TFG3]}
  - wait 120ms
  - expect alice: {clause: [10.2.2.4.2.2, 10.2.2.4.2.2, 10.2.2.4.2.2], sent: [PROBE, PROBE, PROBE]}
  - wait 30ms
  - expect alice:
      clause: [10.2.2.4.3.1, 10.2.3.4.6]
      state: [S3, T2]
      effects: [establish media, start originating floor]
      sent:
        - ANNOUNCEMENT: {callType: BASIC_GROUP_CALL, originator: alice, lastUser: alice, startTime: 1000, sdp: made by alice, confirmMode: false}
      running: [TFG2, TFG6]
  - expect bob: {state: [S3, T2], effects: [establish media, start terminating floor], stored: {callID: alice.callID, originator: alice}}
  - expect: {broken: none}
