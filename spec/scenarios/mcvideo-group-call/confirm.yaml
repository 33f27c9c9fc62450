format: 1
title: The caller asks for confirmation. One UE confirms at once, and one when its user accepts
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue, carol: ue}
config:
  carol: {ackRequired: true}
steps:
  - fix: {ask to confirm: true, notify acceptance: true}
  - alice user initiate
  - wait 150ms
  - expect bob: {state: S3, sent: [{ACCEPT: {senderID: bob, callType: BASIC_GROUP_CALL}}]}
  - expect carol: {state: [S5, T0], effects: none, running: TFG4}
  - carol user accept
  - expect carol: {clause: [9.3.2.4.3.4, 9.3.3.4.6], state: [S3, T2], sent: ACCEPT, running: [TFG2, TFG4, TFG6]}
  - expect alice: {clause: 9.3.2.4.3.6, effects: notify acceptance}
