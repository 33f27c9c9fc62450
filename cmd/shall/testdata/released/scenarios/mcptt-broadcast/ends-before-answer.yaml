format: 1
title: The call ends before the user answers
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - wait 1s
  - alice user release
  - expect bob:
      clause: 10.3.2.4.13
      did: stop TFB3
      stored: {callID: none}
      state: B1
  - bob user accept
  - expect bob: {ignored: user accept, effects: none}
  - expect: {broken: none}
