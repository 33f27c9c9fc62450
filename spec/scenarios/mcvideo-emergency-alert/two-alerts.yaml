format: 1
title: Two users are listed, and the one who goes out of range is dropped after TFE1
table: mcvideo-emergency-alert
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - fix: {moved: true}
  - alice user alert
  - bob user alert
  - expect carol: {stored: {users: [alice, bob]}}
  - drop from alice
  - wait 30s
  - expect carol: {stored: {users: [bob]}}
  - expect bob: {state: E2, stored: {users: none}}
