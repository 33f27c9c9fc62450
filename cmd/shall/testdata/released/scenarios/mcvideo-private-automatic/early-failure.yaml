format: 1
title: Client B fails before there is any media
table: mcvideo-private-automatic
steps:
  - clientA user initiate
  - clientB user fail
  - expect clientA: {effects: notify failure, stored: {reason: SETUP_FAILED}, state: Idle}
  - expect: {broken: none}
