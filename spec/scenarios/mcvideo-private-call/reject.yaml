format: 1
title: The user rejects a call, and then one whose media cannot be set up is refused with its reason hidden
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate
  - bob user reject
  - expect bob: {state: P1, sent: [{REJECT to alice: {reason: REJECTED}}]}
  - expect alice: {state: P1, running: none}
  - wait 2s
  - expect alice: P1
  - fix: {mediaPossible: false, hideReason: true}
  - alice user initiate: {automatic: true}
  - expect bob: {clause: 10.3.2.4.3.1, state: P1, sent: [{REJECT to alice: {reason: FAILED}}]}
  - expect: {broken: never-stranded}
