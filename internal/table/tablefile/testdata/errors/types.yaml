format: 1
name: types
types: {Tone: {LOW: 1, HIGH: 1}}
messages:
  RING: {header: "01", fields: {id: {type: token, wire: V 1}, who: identity}}
  KNOCK: {header: "01 02"}
machines:
  door:
    states: [Idle]
    timers: [T1]
    config: {loud: bool, secret: token}
    stored: {id: token, n: int, note: opaque, line: queue of identity}
    inputs: [a, b, c, d, e]
    rules:
      - {clause: "1", in: Idle, upon: user a, if: id, shall: [store n = id, store loud = true, draw n, add n to line, start T1]}
      - {clause: "2", in: Idle, upon: user b, if: n == loud || id == none || note == note || T1}
      - {clause: "3", in: Idle, upon: user c, if: RING.id == id && sender == self && seen}
      - {clause: "4", in: Idle, upon: user d, if: n = 1, shall: [send KNOCK to n, store n = n % 2]}
      - {clause: "5", in: Idle, upon: user e, if: has(n) || old(loud) || lenn(line) > 0}
observers:
  seen: {type: bool, updates: [{when: whenever, do: store seen = true}]}
properties:
  whose: {always: state == Idle}
  both: {always: "true", sometimes: "true"}
  early: {always: {when: user a, that: did("start T1")}}
  calm: {eventually: "all(d, door, d.state == Idel)", quiet: [expiry T2]}
