format: 1
title: A listener leaves, misses the END, and times out
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - bob user release
  - drop END
  - alice user release
  - wait 300s
  - expect bob: {clause: 9.4.2.4.11, did: [release media, stop floor], stored: {callID: none}, state: B1}
