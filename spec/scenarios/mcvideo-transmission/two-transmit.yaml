format: 1
title: A second user is granted, and takes over as the arbitrator
table: mcvideo-transmission
world:
  actors: {alice: transmission, bob: transmission}
config:
  alice: {maxTransmitters: 2}
  bob: {maxTransmitters: 2}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - bob user press
  - expect bob: {clause: [7.2.3.4.2, 7.2.3.7.7 (no arbitrator)], state: has-permission}
  - bob user media
  - wait 1s
  - expect alice: {state: arbitration, stored: {transmitters: [bob]}}
  - alice user release
  - expect alice: {state: pending-delegated, sent: [ARBITRATION_RELEASE: {next: bob}], ignored: receive TAKEN}
  - expect bob: {clause: 7.2.3.6.11, state: arbitration}
  # Nothing ends the handover, so alice rejects requests and cannot make one.
  - alice user press
  - expect alice: {clause: 7.2.3.8.6, state: pending-delegated}
  - wait 12s
  - expect alice: silence
  - expect: {intact: one-talker}
