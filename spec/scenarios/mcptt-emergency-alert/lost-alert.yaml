format: 1
title: The first alert is lost, and its repeat arrives
table: mcptt-emergency-alert
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop next ALERT
  - alice user alert
  - expect bob: {stored: {users: none}}
  - wait 5s
  - expect alice: {clause: 12.2.3.2, sent: ALERT}
  - expect bob: {stored: {users: [alice]}}
