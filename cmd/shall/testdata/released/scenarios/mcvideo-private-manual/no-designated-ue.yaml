format: 1
title: With no designated UE, one accepts a call that the other has rejected
table: mcvideo-private-manual
config:
  server: {callerAuthorised: true, calleeAuthorised: true, manualAuthorised: true, allowsAudio: true, designates: false}
  caller: {asksManual: true}
steps:
  - caller user initiate
  - handset user reject
  - tablet user accept
  - expect caller: Idle
  - expect tablet: {effects: establish media, state: InCall}
  - expect: {broken: [no-ue-is-alone]}
