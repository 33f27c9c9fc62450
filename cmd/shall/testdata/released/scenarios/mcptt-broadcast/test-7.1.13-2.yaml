format: 1
title: TS 36.579-2 7.1.13 (2). A declined call is ignored
table: mcptt-broadcast
world:
  actors: {ue: ue, tester: ue}
config:
  ue: {ackRequired: true}
steps:
  - tester user initiate
  - expect ue: B3
  - ue user reject
  - expect ue: B4
  - wait 9s
  - expect tester: {sent: [BROADCAST, BROADCAST, BROADCAST]}
  - expect ue: {effects: none, sent: none, state: B4}
