format: 1
title: Two participants take turns, and a UE outside the call is denied
table: dmo-floor
steps:
  - UE2 user request floor
  - UE1 user request floor
  - UE5 user request floor
  - expect UE5: {state: Listening, that: denied}
  - UE1 user arbitrate
  - expect UE2: Talking
  - expect UE4: {effects: play media}
  - UE2 user release
  - UE1 user arbitrate
  - expect UE1: Talking
  - UE1 user release
  - expect: {broken: none}
