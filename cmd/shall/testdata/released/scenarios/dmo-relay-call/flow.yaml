format: 1
title: Steps 1 to 13, with UE4 joining through UE3
table: dmo-relay-call
config:
  UE2: {willing: true}
  UE4: {willing: true}
steps:
  - hold ACCEPT from UE2 to UE4
  - hold ACCEPT to UE1
  - UE1 user initiate
  - resume ACCEPT from UE2 to UE4
  - expect UE4: {clause: 5.4.1.1.2 step 5, state: Searching, that: len(candidates) == 2}
  - UE4 user select relay
  - expect UE3: {clause: [5.4.1.1.2 step 7, 5.4.1.1.2 step 8]}
  - resume ACCEPT to UE1
  - expect UE4: {state: Joined, stored: {relay: UE3}}
  - expect UE1: {that: len(participants) == 3}
  - expect: {broken: none}
