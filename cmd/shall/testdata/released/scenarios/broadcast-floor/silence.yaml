format: 1
title: The media stops with no Floor Release, and later comes back
table: broadcast-floor
world:
  actors:
    alice: {machine: participant, config: {originator: alice}}
    bob: {machine: participant, config: {originator: alice}}
steps:
  - bob user join
  - alice user originate
  - wait 4s
  - expect bob: {state: Silence, running: none}
  - alice user talk
  - expect bob: {did: [restart T203, render], state: HasNoPermission}
  - expect: {broken: none}
