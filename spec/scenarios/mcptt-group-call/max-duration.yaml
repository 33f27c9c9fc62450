format: 1
title: A call ends at every member when it has lasted its maximum, however late they joined
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
config:
  alice: {maxDuration: 60s}
  bob: {maxDuration: 60s}
steps:
  - fix: {TFG2: 10s}
  - drop next ANNOUNCEMENT
  - alice user initiate
  - wait 10150ms
  - expect bob: {state: S3, left: {TFG6: 50s}}
  - wait 50s
  - expect alice: S6
  - expect bob: {state: S6, that: "!media"}
