format: 1
title: A user who may not make a manual call sends a request with no mode, and repeats it for ever
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
config:
  alice: {mayManual: false}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - expect alice: {sent: [{SETUP to bob: {mode: none}}]}
  - wait 400ms
  - expect alice: {state: P2, running: TFP1, stored: {CFP1: 11}}
  - expect: {broken: request-is-complete}
