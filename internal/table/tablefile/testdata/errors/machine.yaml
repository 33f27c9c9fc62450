format: 1
name: machine
messages:
  RING: {fields: {visitor: identity, id: token}}
machines:
  door:
    states:
      Idle: nobody waits
      Waiting: waiting
      Lost: no rule leads here
      Excused: {unused: The document forgets it.}
    timers: [T1, T2, T3]
    config: {loud: bool}
    stored: {n: int, id: token}
    inputs: [press, kick, tap]
    rules:
      - {clause: "1", in: Idle, upon: user press, if: n < 3, shall: [start T1], enter: Waiting}
      - {clause: "2", in: [Waiting, Idle], upon: user press, if: n > 1 && loud}
      - {clause: "3", in: Idle, upon: user kick, shall: [send RING: {visitor: self}]}
      - {clause: "4", in: Idle, upon: user tap, shall: [send RING]}
      - {clause: "5", in: Waiting, upon: expiry T3, shall: [restart T3]}
      - {clause: "6", in: Waiting, upon: receive RING, if: RING.id == id}
      - {clause: "7", in: Waiting, upon: receive RING, if: RING.id != id}
      - {clause: "8", in: Waiting, upon: receive RING, if: otherwise}
