format: 1
title: A peer that follows only the steps is neither queued nor understood
table: mcptt-floor
world:
  actors: {alice: floor}
peers: [peer]
config:
  alice: {queueUsage: true}
steps:
  - alice signal originate
  # Its request has no F bit.
  - peer send REQUEST: {ssrc: 7, user: peer}
  - expect alice: {clause: 7.2.3.5.4 (deny)}
  - alice user release
  - peer send TAKEN: {ssrc: 7, granted: 7, user: peer}
  - alice user press
  # Its answer names the requester in the User ID alone.
  - peer send POSITION_INFO: {ssrc: 7, user: alice, place: 1}
  - expect alice: {state: pending-request, ignored: receive POSITION_INFO}
  # Its grant to a pre-emptor bears that UE's SSRC in place of its own.
  - peer send GRANTED: {ssrc: alice.ownSSRC, user: alice}
  - expect alice: {state: pending-request, ignored: receive GRANTED}
