format: 1
title: A UE that need not ask its user joins at once
table: mcptt-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - expect bob:
      clause: 10.3.2.4.2 (join at once)
      stored:
        callID: drawn by alice
        callType: BROADCAST_GROUP_CALL
        originator: alice
        groupID: sip:fire@example.org
        sdp: made by alice
      did: [establish media, start terminating floor, start TFB1]
      state: B2
