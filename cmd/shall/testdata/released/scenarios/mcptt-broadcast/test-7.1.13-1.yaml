format: 1
title: TS 36.579-2 7.1.13 (1). The user is asked about a new call
table: mcptt-broadcast
world:
  actors: {ue: ue, tester: ue}
config:
  ue: {ackRequired: true}
steps:
  - tester user initiate
  - expect ue: {effects: notify user, sent: none, state: B3}
