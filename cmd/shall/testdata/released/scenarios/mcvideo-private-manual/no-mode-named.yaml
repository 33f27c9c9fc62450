format: 1
title: A caller who names no mode still needs the right to call in manual mode
table: mcvideo-private-manual
config:
  server: {callerAuthorised: true, calleeAuthorised: true, manualAuthorised: false, allowsAudio: true, designates: true}
  caller: {asksManual: false}
steps:
  - caller user initiate
  - expect server: {clause: 7.2.2.3.2.2 step 3, state: Idle}
  - expect handset: {effects: none, state: Idle}
  - expect caller: {effects: notify failure, state: Idle}
  - expect: {broken: none}
