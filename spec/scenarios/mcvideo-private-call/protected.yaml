format: 1
title: A protected call is refused when its signature is bad, and comes up when it is good
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true, secure: true, offerHasKey: true, signatureValid: false}
  - alice user initiate: {automatic: true}
  - expect alice: {state: P1, effects: [create key, create key ID, encrypt key, wrap key, name initiator, sign key, attach signature]}
  - expect bob: {state: P0, sent: [{REJECT to alice: {reason: E2E_SECURITY_CONTEXT_FAILURE}}], effects: [read initiator, derive UID, check signature]}
  - expect: {broken: call-id-cleared}
  - fix: {signatureValid: true}
  - alice user initiate: {automatic: true}
  - expect bob: {state: P4, effects: [read initiator, derive UID, check signature, decrypt key, read key ID, establish media, start terminating floor]}
