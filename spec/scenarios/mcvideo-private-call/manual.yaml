format: 1
title: A manual call rings until its user accepts, and lasts until its maximum
table: mcvideo-private-call
world:
  actors: {alice: ue, bob: ue}
timers: {TFP5: 60s}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate: {automatic: false}
  - expect bob: {state: P5, sent: RINGING to alice, effects: none, running: TFP2}
  - wait 5s
  - expect alice: {state: P2, sent: [SETUP to bob, SETUP to bob], running: TFP2}
  - bob user accept
  - expect alice: {state: P4, running: TFP5}
  - expect bob: {state: P4, running: TFP5}
  - wait 60s
  - expect alice: {clause: 10.3.2.4.5.6, state: P1, effects: release media}
  - expect bob: P1
  - expect: {broken: none}
