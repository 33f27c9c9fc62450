format: 1
title: A user starts a broadcast, and nothing limits its duration
table: mcvideo-broadcast
world:
  actors: {alice: ue}
steps:
  - alice user initiate
  - expect alice:
      clause: 9.4.2.4.1
      did:
        - make sdp
        - draw callID
        - set priority
        - start originating floor
        - send BROADCAST
        - establish media
        - start TFB2
      sent:
        - BROADCAST:
            callID: drawn by alice
            callType: BROADCAST_GROUP_CALL
            originator: alice
            groupID: sip:fire@example.org
            sdp: made by alice
      stored:
        callID: drawn by alice
        callType: BROADCAST_GROUP_CALL
        originator: alice
        groupID: sip:fire@example.org
        sdp: made by alice
      state: B2
      running: TFB2
  - expect: {broken: bounded-duration}
