format: 1
title: A listener leaves, and the call goes on for the others
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - alice user initiate
  - wait 1s
  - bob user release
  - expect bob:
      clause: 9.4.2.4.6
      did: [release media, stop floor]
      state: B4
      left: {TFB1: 299s} # the clause leaves it running
  - wait 2s
  - expect bob: {clause: 9.4.2.4.10, did: restart TFB1, state: B4}
  - expect alice: B2
  - expect carol: B2
