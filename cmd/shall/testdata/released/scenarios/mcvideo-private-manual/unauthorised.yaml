format: 1
title: The called user may not receive private calls
table: mcvideo-private-manual
config:
  server: {callerAuthorised: true, calleeAuthorised: false, manualAuthorised: true, allowsAudio: true, designates: true}
  caller: {asksManual: true}
steps:
  - caller user initiate
  - expect server: {clause: 7.2.2.3.2.2 step 3, state: Idle}
  - expect handset: {effects: none, state: Idle}
  - expect caller: {effects: notify failure, state: Idle}
  - expect: {broken: none}
