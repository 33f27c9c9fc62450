format: 1
title: Steps 1 to 4, in confirm mode
table: mcvideo-group-setup
config:
  caller: {confirmMode: true}
steps:
  - hold RESPONSE
  - caller user initiate
  - expect caller: {effects: set media parameters, state: Waiting}
  - expect member1: {clause: 7.1.3.3.2 steps 2-3, did: [set media parameters, send RESPONSE, start TAnnounce], state: Receiving}
  - resume RESPONSE
  - expect caller: {effects: start video, state: Transmitting, that: len(participants) == 2}
  - expect: {broken: none}
