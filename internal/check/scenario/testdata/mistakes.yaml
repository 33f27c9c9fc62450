format: 1
titel: Each line has one mistake
config:
  ue3: {ackRequired: true}
  ue1: {ackRequierd: true}
  ue2: {ackRequired: maybe}
timers: {TFB9: 1s, ue1.TFB1: 5}
steps:
  - ue1 initiate
  - ue1 user initaite
  - ue11 user initiate
  - ue1 recieve END
  - ue1 receive EDN from ue2
  - ue1 receive END to ue2
  - ue1 receive END by ue2
  - ue1 expiry TFB1, twice
  - ue1 lose END, colliding
  - ue1
  - wiat 3s
  - wait
  - wait 3
  - wait 200000h
  - wait: 3s
  - drop END from
  - resume next END
  - expect ue1 B1
  - expect ue1: B5
  - expect: B1
  - expect: {broken: never-strandde}
  - expect: {broken: broadcast-is-heard}
  - expect: {intact: none}
  - expect ue1: {stat: B1}
  - expect ue1: {running: TFB7, effects: stop flor}
  - expect ue1: {did: start TBF1, ignored: user acept}
  - expect ue1: {sent: [EDN, END: {callId: 1}]}
  - expect ue1: {stored: {callID: seven, originator: ue1.callID, callType: PRIVATE}}
  - expect ue1: {that: state == B7}
  - expect ue1:
  - [ue1 user initiate]
  -
  - check ue1: B1
  - for ever: [wait 1s]
  - ue1 user release
