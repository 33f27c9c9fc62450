format: 1
title: TS 36.579-2 7.1.11 (3). Ending the call announces the end
table: mcptt-broadcast
world:
  actors: {ue: ue, tester: ue}
steps:
  - ue user initiate
  - expect ue: B2
  - ue user release
  - expect ue:
      sent:
        - END: {callID: drawn by ue, originator: ue}
      state: B1
  - wait 10s
  - expect ue: {sent: none}
