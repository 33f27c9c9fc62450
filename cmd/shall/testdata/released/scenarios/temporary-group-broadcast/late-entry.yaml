format: 1
title: The partner only notifies, and a member enters after the broadcast has begun
table: temporary-group-broadcast
config:
  primary: {authorised: true}
  partner: {notifies: true}
steps:
  - dispatcher user initiate
  - expect remote1: Notified
  - dispatcher user transmit
  - expect remote1: {effects: none}
  - remote1 user enter late
  - dispatcher user transmit
  - expect remote1: {effects: play media, state: Listening}
  - dispatcher user release
  - expect remote2: Idle
  - expect: {broken: [somebody-is-listening], intact: [partner-members-stay-hidden]}
