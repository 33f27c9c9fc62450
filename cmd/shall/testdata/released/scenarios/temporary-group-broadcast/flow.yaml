format: 1
title: Steps 1 to 8, with one partner member accepting and one rejecting
table: temporary-group-broadcast
config:
  primary: {authorised: true}
  partner: {notifies: false}
steps:
  - dispatcher user initiate
  - expect primary: {effects: form group, state: Waiting}
  - local user accept
  - remote2 user reject
  - expect dispatcher: Calling
  - remote1 user accept
  - expect partner: {clause: 10.6.2.5.3 step 5, state: Active}
  - expect dispatcher: {clause: 10.6.2.5.3 step 6, state: Transmitting}
  - dispatcher user transmit
  - expect local: {effects: play media}
  - expect remote1: {effects: play media}
  - expect remote2: {effects: none, state: Idle}
  - dispatcher user release
  - expect primary: {effects: tear down group, state: Idle}
  - expect: {broken: none}
