format: 1
title: An automatic call to a UE out of range is tried three times
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop
  - alice user initiate: {automatic: true}
  - wait 120ms
  - expect alice: {clause: [10.3.2.4.2.2, 10.3.2.4.2.2, 10.3.2.4.2.4], state: P1, running: TFP7}
