format: 1
title: Steps 14 to 18, with UE4 talking through the relay
table: dmo-floor
steps:
  - UE4 user request floor
  - expect UE3: {did: send FLOOR_REQUEST to UE1}
  - UE1 user arbitrate
  - expect UE4: {effects: start talking, state: Talking}
  - expect UE1: {effects: play media, stored: {holder: UE4}}
  - expect UE2: {effects: play media}
  - expect UE3: {effects: play media}
  - UE4 user release
  - expect UE1: Free
  - expect: {broken: none}
