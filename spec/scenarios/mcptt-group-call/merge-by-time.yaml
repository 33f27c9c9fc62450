format: 1
title: Two calls of one type meet, and the older one wins although its identifier is higher
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop
  - fix alice: {callID: 900}
  - fix bob: {callID: 100}
  - alice user initiate
  - wait 2s
  - bob user initiate
  - wait 1s
  - resume
  - bob expiry TFG2
  - expect alice: {ignored: receive ANNOUNCEMENT}
  - alice expiry TFG2
  - expect bob:
      clause: [10.2.2.4.6.1, 10.2.3.4.9]
      effects: [adjust media, restart terminating floor]
      stored: {callID: 900, originator: alice, startTime: 1000, sdp: made by alice}
