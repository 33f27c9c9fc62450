format: 1
title: The user is told of a call, which ends before they answer
table: mcvideo-broadcast-aligned
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - expect alice: {running: [TFB1, TFB2]}
  - expect bob: {effects: notify user, state: B3}
  - alice user release
  - expect bob: {did: stop TFB3, stored: {callID: none}, state: B1}
  - expect: {broken: none}
