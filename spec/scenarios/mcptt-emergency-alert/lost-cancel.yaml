format: 1
title: A cancel is sent once, so a UE that misses it shows the emergency until TFE1 runs out
table: mcptt-emergency-alert
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user alert
  - drop next CANCEL
  - alice user cancel
  - wait 29s
  - expect alice: {sent: none}
  - expect bob: {stored: {users: [alice]}}
  - wait 1s
  - expect bob: {clause: 12.2.3.7, stored: {users: none}}
