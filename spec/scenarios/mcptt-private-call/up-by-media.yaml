format: 1
title: A call that media brings up, with its acknowledgement lost, cannot become an emergency
table: mcptt-private-call
world:
  actors: {alice: ue}
peers: [bob]
steps:
  - fix: {mediaPossible: true}
  - bob send SETUP to alice: {callID: 7, mode: AUTOMATIC_COMMENCEMENT_MODE, callType: PRIVATE_CALL, caller: bob, callee: alice, offer: made by bob}
  - bob send RTP to alice
  - expect alice: {state: [P4, Q0]}
  - alice user upgrade
  - expect alice: {ignored: user upgrade}
  - bob send SETUP to alice: {callID: 7, mode: AUTOMATIC_COMMENCEMENT_MODE, callType: EMERGENCY_PRIVATE_CALL, caller: bob, callee: alice, offer: made by bob}
  - expect alice: {ignored: receive SETUP}
