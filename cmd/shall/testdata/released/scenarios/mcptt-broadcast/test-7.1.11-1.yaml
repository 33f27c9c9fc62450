format: 1
title: TS 36.579-2 7.1.11 (1). Starting a broadcast announces it
table: mcptt-broadcast
world:
  actors: {ue: ue, tester: ue}
steps:
  - expect ue: B1
  - ue user initiate
  - expect ue:
      sent:
        - BROADCAST: {callID: ue.callID, callType: BROADCAST_GROUP_CALL, originator: ue}
      state: B2
