format: 1
title: A UE misses the announcement, and joins at its repeat
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - drop next BROADCAST
  - alice user initiate
  - expect bob: B1
  - wait 3s
  - expect alice:
      clause: 9.4.2.4.9
      did: [send BROADCAST, restart TFB2]
      sent:
        - BROADCAST:
            callID: drawn by alice
            callType: BROADCAST_GROUP_CALL
            originator: alice
            groupID: sip:fire@example.org
            sdp: made by alice
      state: B2
  - expect bob: {clause: 9.4.2.4.2, state: B2, stored: {callID: alice.callID}}
