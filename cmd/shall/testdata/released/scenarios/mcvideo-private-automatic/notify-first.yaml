format: 1
title: Step 3b comes before 3a, and client B fails in the session
table: mcvideo-private-automatic
steps:
  - clientA user initiate
  - clientB user notify
  - clientB user answer
  - expect clientB: {effects: [establish media, present video]}
  - clientB user fail
  - expect clientA: {effects: [release media, notify failure], stored: {reason: MEDIA_FAILED}, state: Idle}
  - expect: {broken: none}
