format: 1
title: One user rejects the call and one does not answer. Both ignore it until it has fallen silent
table: mcptt-group-call
world:
  actors: {alice: ue, bob: ue, carol: ue}
config:
  bob: {ackRequired: true}
  carol: {ackRequired: true}
steps:
  - alice user initiate
  - wait 150ms
  - bob user reject
  - expect bob: {clause: [10.2.2.4.3.7, 10.2.3.4.11], state: S6, running: TFG5}
  - wait 45s
  - expect bob: {state: S6, effects: none}
  - expect carol: {state: S6, effects: none}
  - alice user release
  - wait 30s
  - expect bob: {state: S1, running: none, stored: {callID: none}}
  - expect carol: S1
