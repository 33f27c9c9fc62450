format: 1
title: No partner member answers, and the dispatcher waits for ever
table: temporary-group-broadcast
config:
  primary: {authorised: true}
  partner: {notifies: false}
steps:
  - dispatcher user initiate
  - local user accept
  - wait 600s
  - expect dispatcher: Calling
  - expect: {broken: [creator-gets-a-response]}
