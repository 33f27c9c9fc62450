format: 1
title: The call ends before the user answers, and the user accepts it all the same
table: mcvideo-broadcast
world:
  actors: {alice: ue, bob: ue}
config:
  bob: {ackRequired: true}
steps:
  - alice user initiate
  - wait 1s
  - alice user release
  - expect bob: {ignored: receive END, state: B3}
  - bob user accept
  - expect bob: {clause: 9.4.2.4.3, effects: [establish media, start terminating floor], state: B2}
  - expect: {broken: no-ghost-call}
