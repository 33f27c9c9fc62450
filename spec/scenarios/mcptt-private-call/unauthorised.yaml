format: 1
title: A user who may not make a manual call sends a request with no mode, and waits for ever
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
config:
  alice: {mayManual: false}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - expect alice: {sent: [{SETUP to bob: {mode: none}}]}
  - wait 1m
  - expect alice: {state: P2, running: none, stored: {CFP1: 3}}
  - expect: {broken: request-is-complete}
