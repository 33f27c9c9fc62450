format: 1
title: The responses are lost, and no repeat draws another
table: mcvideo-group-setup
world: lossy
config:
  caller: {confirmMode: true}
steps:
  - drop RESPONSE to caller
  - caller user initiate
  - resume RESPONSE to caller
  - wait 3s
  - expect member1: Receiving
  - expect caller: {effects: none, state: Waiting}
