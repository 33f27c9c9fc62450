format: 1
title: Every partner member rejects, and the call fails
table: temporary-group-broadcast
config:
  primary: {authorised: true}
  partner: {notifies: false}
steps:
  - dispatcher user initiate
  - remote1 user reject
  - remote2 user reject
  - expect primary: {effects: tear down group, state: Idle}
  - expect dispatcher: {effects: notify failure, state: Idle}
  - expect local: Idle
  - expect: {broken: none}
