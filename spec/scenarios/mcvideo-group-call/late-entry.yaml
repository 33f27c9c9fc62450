format: 1
title: A UE that missed the call's start probes, and is told of the call at once
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop
  - alice user initiate
  - wait 2s
  - resume
  - bob user initiate
  - expect alice: {clause: 9.3.2.4.2.3, stored: {probeResponse: true}}
  - wait 100ms
  - expect alice: {sent: [{ANNOUNCEMENT: {probeResponse: true}}], stored: {probeResponse: false}}
  - expect bob: {state: [S3, T2], stored: {callID: alice.callID, originator: alice, startTime: 1000}}
  - expect: {broken: none}
