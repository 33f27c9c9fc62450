format: 1
title: Steps 1 to 10, a call that the designated UE accepts
table: mcvideo-private-manual
config:
  server: {callerAuthorised: true, calleeAuthorised: true, manualAuthorised: true, allowsAudio: true, designates: true}
  caller: {asksManual: true}
steps:
  - hold REQUEST from server
  - caller user initiate
  - server user indicate progress
  - expect caller: {effects: show progress}
  - resume REQUEST from server
  - expect handset: {effects: alert user, state: Alerting}
  - expect tablet: Idle
  - expect caller: {effects: play ringback, state: Calling}
  - wait 5s
  - handset user accept
  - expect server: {clause: 7.2.2.3.2.2 step 9}
  - expect caller: {clause: 7.2.2.3.2.2 step 10, effects: establish media, state: InCall}
  - expect: {broken: none}
