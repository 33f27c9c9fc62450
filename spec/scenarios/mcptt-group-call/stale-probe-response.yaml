format: 1
title: A member that left with a probe unanswered is slow to answer the next, and the group splits
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop ANNOUNCEMENT
  - alice user initiate
  - wait 1s
  - bob user initiate
  - alice user release
  - bob user release
  - wait 31s
  - expect alice: {state: S1, stored: {probeResponse: true}}
  - alice user initiate
  - wait 1s
  - resume
  - bob user initiate
  - wait 1s
  - expect alice: {state: S3, stored: {originator: alice}}
  - expect bob: {state: S3, stored: {originator: bob}}
  - expect: {broken: probe-is-answered}
