format: 1
title: A user in danger who does not move drops off the list every half minute
table: mcvideo-emergency-alert
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user alert
  - wait 5s
  - expect bob: {ignored: receive ALERT}
  - wait 1m
  - expect: {broken: alert-stays-listed}
