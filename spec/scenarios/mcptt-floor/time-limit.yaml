format: 1
title: A talker is warned, and then loses the floor
table: mcptt-floor
world:
  actors: {alice: floor, bob: floor}
steps:
  - bob signal join group call
  - alice signal originate
  - alice user media
  - wait 27s
  - expect alice: {clause: 7.2.3.5.9, running: T207}
  - alice user media
  - wait 3s
  - expect alice: {clause: 7.2.3.5.11, state: silence, sent: RELEASE}
  # The speech during the warning started T206 again, and nothing stops it.
  - expect alice: {running: [T206, T230], left: {T206: 24s}}
  - wait 20s
  - alice user press
  - wait 120ms
  - alice user media
  - wait 7s
  - expect alice: {state: silence, clause: [7.2.3.5.9, 7.2.3.5.11]}
  - expect: {broken: turn-is-whole}
