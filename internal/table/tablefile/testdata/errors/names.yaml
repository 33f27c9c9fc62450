format: 1
name: names
titel: Misspelt keys and names
messages:
  RING: {fields: {visitor: identity, bell: tokn}}
machines:
  door:
    states: {Idle: nobody waits, Waiting: waiting}
    timers: {T1: {purpose: patience, default: 20}}
    stored: {caller: identity, func: bool, Idle: int}
    inputs: [press]
    effects: [sound chime]
    rules:
      - clause: 6.1
        in: Idel
        upon: user pres
        iff: has(caller)
        shall:
          - start T2
          - sound chim
          - stor caller = self
          - entre Waiting
          - send RNG
        enter: Wating
      - {clause: 6.2, in: [Idle, Idle], upon: get RING}
      - {in: Idle, upon: receive RING, if: RING.visiter == caler}
worlds:
  windy: {network: [los], expect: {no-deadlok: Because., every-rule-fires: fails}}
  street: {actors: {a: dor, b: {count: 16}}, hears: [a, b], in flight: 0}
