format: 1
title: A user in danger who does not move stays on the list
table: mcptt-emergency-alert
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user alert
  - wait 5s
  - expect bob: {clause: 12.2.3.4, did: "restart TFE1[alice]"}
  - wait 1m
  - expect: {intact: alert-stays-listed}
