format: 1
title: The video arrives between steps 3a and 3b
table: mcvideo-private-automatic
steps:
  - clientA user initiate
  - clientB user answer
  - expect clientB: {ignored: receive MEDIA, state: Answered}
  - expect: {broken: [video-is-not-clipped]}
