format: 1
title: A user rejects a call, and no timer runs until it is announced again
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - wait 1s
  - bob user reject
  - expect bob: {clause: 9.4.2.4.4, did: stop TFB3, state: B4, running: none}
  - expect: {broken: never-stranded}
  - wait 2s
  - expect bob: {clause: 9.4.2.4.10, did: restart TFB1, state: B4, left: {TFB1: 300s}}
  - alice user release
  - expect bob: {clause: 9.4.2.4.8, state: B1}
