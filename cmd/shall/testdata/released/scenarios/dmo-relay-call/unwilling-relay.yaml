format: 1
title: The only UE in range stays out, so the others never learn of the call
table: dmo-relay-call
world: unwilling-relay
config:
  UE2: {willing: true}
  UE3: {willing: false}
  UE4: {willing: true}
steps:
  - UE1 user initiate
  - expect UE3: Declined
  - expect UE4: Idle
  - expect: {broken: [willing-ues-are-known]}
