format: 1
title: Steps 1 to 5, with 3a before 3b
table: mcvideo-private-automatic
steps:
  - clientA user initiate
  - expect clientB: {clause: 7.2.3.4.2 step 2, state: Requested}
  - expect spare: {ignored: receive REQUEST, state: Idle}
  - hold ANSWER
  - clientB user answer
  - clientB user notify
  - resume ANSWER
  - expect clientA: {clause: 7.2.3.4.2 steps 4-5, state: InSession}
  - expect clientB: {effects: present video, state: InSession}
  - expect: {broken: none}
