format: 1
title: TS 36.579-2 7.1.11 (2). The announcement is repeated when TFB2 expires
table: mcptt-broadcast
world:
  actors: {ue: ue, tester: ue}
steps:
  - ue user initiate
  - wait 2999ms
  - expect ue: {sent: none, state: B2}
  - wait 1ms
  - expect ue:
      sent:
        - BROADCAST: {callID: tester.callID, originator: ue}
      state: B2
