format: 1
title: The grant is lost, and the floor is never free again
table: dmo-floor
world: lossy
steps:
  - UE2 user request floor
  - drop next FLOOR_GRANT
  - UE1 user arbitrate
  - expect UE1: {state: Taken, stored: {holder: UE2}}
  - expect UE2: Requesting
  - expect: {broken: [floor-comes-free]}
