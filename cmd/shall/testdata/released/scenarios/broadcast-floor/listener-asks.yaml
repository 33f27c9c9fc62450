format: 1
title: A listener asks for the floor, and nothing goes out (TS 36.579-2 7.1.12)
table: broadcast-floor
world:
  actors:
    alice: {machine: participant, config: {originator: alice}}
    bob: {machine: participant, config: {originator: alice}}
steps:
  - bob user join
  - alice user originate
  - alice user talk
  - expect bob: {did: [restart T203, render], state: HasNoPermission}
  - bob user request
  - expect bob: {did: refuse, sent: none, state: HasNoPermission}
  - alice user finish
  - expect bob: {state: Silence, running: none}
  - expect: {broken: none}
