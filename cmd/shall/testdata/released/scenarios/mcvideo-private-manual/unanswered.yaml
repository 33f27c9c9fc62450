format: 1
title: The user does not accept, and the failure gives no reason
table: mcvideo-private-manual
config:
  server: {callerAuthorised: true, calleeAuthorised: true, manualAuthorised: true, allowsAudio: true, designates: true}
  caller: {asksManual: true}
steps:
  - caller user initiate
  - wait 30s
  - expect handset: {clause: 7.2.2.3.2.2 step 8, state: Idle}
  - expect caller: {effects: notify failure, state: Idle}
  - expect: {broken: none}
