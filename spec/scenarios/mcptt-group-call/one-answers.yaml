format: 1
title: Two members hear a probe, and the one whose answer is due later keeps quiet
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - drop to carol
  - alice user initiate
  - wait 2s
  - resume
  - fix alice: {TFG2: 20ms}
  - carol user initiate
  - fix alice: {TFG2: 10s}
  - wait 100ms
  - expect alice: {sent: [{ANNOUNCEMENT: {probeResponse: true}}]}
  - expect bob: {sent: none, stored: {probeResponse: false}}
  - expect carol: {state: S3, stored: {originator: alice}}
