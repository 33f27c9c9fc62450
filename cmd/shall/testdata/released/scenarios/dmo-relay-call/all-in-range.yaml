format: 1
title: Every UE hears the controller, and one stays out
table: dmo-relay-call
world: all-in-range
config:
  UE2: {willing: true}
  UE4: {willing: false}
steps:
  - UE1 user initiate
  - expect UE2: {state: Joined, stored: {relay: none}}
  - expect UE4: Declined
  - expect UE1: {that: len(participants) == 2}
  - expect: {broken: none}
