format: 1
title: Two calls start in one second, and the lower identifier wins
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - hold
  - fix alice: {callID: 900}
  - fix bob: {callID: 100}
  - alice user initiate
  - bob user initiate
  - wait 150ms
  - resume
  - expect alice: {state: S3, stored: {callID: 100, originator: bob}}
  - expect bob: {state: S3, stored: {callID: 100, originator: bob}}
