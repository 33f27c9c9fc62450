format: 1
title: Media from the caller brings up a call that is still ringing
table: mcvideo-private-call
world:
  actors: {alice: ue}
peers: [bob]
steps:
  - fix: {mediaPossible: true}
  - bob send SETUP to alice: {callID: 7, mode: MANUAL_COMMENCEMENT_MODE, callType: PRIVATE_CALL, caller: bob, callee: alice, offer: made by bob}
  - expect alice: P5
  - bob send RTP to alice
  - expect alice: {state: P4, effects: start terminating floor}
  - expect: {broken: no-media-without-consent}
