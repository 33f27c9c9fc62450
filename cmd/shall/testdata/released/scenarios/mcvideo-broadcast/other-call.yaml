format: 1
title: A UE that waits for its user, or ignores one call, takes no notice of another
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue, carol: ue}
calls: 2
config:
  bob: {ackRequired: true}
steps:
  - drop from alice to carol
  - alice user initiate
  - carol user initiate
  - carol user release
  - expect bob: {ignored: receive END, state: B3}
  - bob user reject
  - carol user initiate
  - expect bob: {ignored: receive BROADCAST, did: none, state: B4, stored: {originator: alice}}
