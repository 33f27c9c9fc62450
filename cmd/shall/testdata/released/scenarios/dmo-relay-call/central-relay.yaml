format: 1
title: Both other UEs join through the one in the middle
table: dmo-relay-call
world: central-relay
config:
  UE2: {willing: true}
  UE4: {willing: true}
steps:
  - UE1 user initiate
  - UE2 user select relay
  - UE4 user select relay
  - expect UE3: {that: len(remotes) == 2}
  - expect UE1: {that: len(participants) == 3}
  - expect: {broken: none}
