format: 1
title: An alert reaches everyone with its location, and so does its cancel
table: mcvideo-emergency-alert
world:
  actors: {alice: ue, bob: ue, carol: ue}
steps:
  - alice user alert: {locationRequested: true, give location: true}
  - expect alice: {state: E2, stored: {emergency: true}, sent: [{ALERT: {originator: alice, location: made by alice}}], running: TFE2}
  - expect bob: {clause: 11.3.3.3, stored: {users: [alice]}, sent: [{ALERT_ACK: {originator: alice, senderID: bob}}]}
  - expect carol: {stored: {users: [alice]}}
  - alice user cancel
  - expect alice: {state: E1, sent: [{CANCEL: {originator: alice, senderID: none}}], running: none}
  - expect bob: {clause: 11.3.3.6, stored: {users: none}, sent: CANCEL_ACK, running: none}
  - expect carol: {stored: {users: none}}
  - expect: {broken: cancel-is-complete}
