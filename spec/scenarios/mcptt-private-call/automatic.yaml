format: 1
title: An automatic call comes up with no answer from its user, and the callee ends it
table: mcptt-private-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - fix: {mediaPossible: true}
  - alice user initiate: {automatic: true}
  - expect alice:
      state: [P4, Q1]
      sent:
        - SETUP to bob: {mode: AUTOMATIC_COMMENCEMENT_MODE, callType: PRIVATE_CALL, caller: alice, callee: bob, offer: made by alice}
        - ACCEPT_ACK to bob
      effects: [establish media, start originating floor]
      stored: {answer: made by bob}
      running: TFP5
  - expect bob: {state: [P4, Q1], sent: ACCEPT to alice, effects: [establish media, start terminating floor], running: TFP5}
  - bob user release
  - expect alice: {state: P1, sent: RELEASE_ACK to bob, effects: release media, running: [TFP7]}
  - expect bob: {state: P1, effects: release media}
  - wait 1s
  - expect alice: {state: P0, stored: {callID: none}}
  - expect: {broken: none}
