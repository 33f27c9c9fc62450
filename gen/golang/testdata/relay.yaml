# What the depot leaves out: parts with the same names, signals without end, a part
# that takes the event that ends it, drafts across branches, and the rarer operations.
format: 1
name: relay
records:
  Seen: {order: at, fields: {n: int, at: time}}
  Tag: {fields: {id: ordered token, note: text}}
messages:
  PING: {fields: {n: int, at: time, tags: list of 2 Tag}}
  RELAY_PONG: {fields: {n: {type: int, optional: true}, who: identity}}
machines:
  a:
    states: [Idle, 2nd]
    timers: {T: {per: identity}, U: {default: 1s}}
    stored: {n: int, seen: list of 2 Seen, tags: list of 2 Tag, wide: ordered token 32, line: queue of identity, d: duration}
    inputs: {go: {with: {who: identity, for-how-long: {type: duration, values: [1s]}}}, spin: {}, end: {}}
    signals: [poke]
    questions: {count: {type: int, values: [1]}}
    terms: {big: message.n > 1, twice: n * 2}
    effects: {done: {with: [n, wide, d]}}
    rules:
      - clause: "1"
        in: Idle
        upon: user go
        shall:
          - "start T[user.who] for user.for-how-long * n to 3s"
          - draw wide
          - store n = n
          - store d = pick(twice > 0, d / 2, 1s * count)
          - add user.who to line
          - create b
          - enter 2nd
      - {clause: "2", in: any, upon: [user spin, signal poke], shall: [if n < 2: [increment n, tell b: poke], else if n == 2: [remain], else if n == 3: [done]]}
      - clause: "3"
        in: 2nd
        upon: [receive PING, receive RELAY_PONG]
        shall:
          - if big: [generate RELAY_PONG: {n: "position(line, sender)", who: sender}]
          - else: [generate RELAY_PONG: {who: none}]
          - if has(PING.at) && !(PING.at >= now): [add to seen: {n: message.n, at: PING.at}]
          - if len(PING.tags) > 0: [store tags = PING.tags, add to tags: {id: first(tags)}]
          - send RELAY_PONG to line
          - store n = seen[1].n + position(seen, 2) + len(PING.tags)
          - "start T[sender] for 2s"
      - {clause: "4", in: any, upon: [expiry T, expiry U], shall: [stop T, start U, remove n from seen, done]}
      - {clause: "5", in: 2nd, upon: user end, shall: [destroy b, enter Idle]}
  b:
    states: [Idle, 2nd]
    timers: {U: {default: 1s}}
    stored: {n: int}
    inputs: [end, spin]
    signals: [poke]
    effects: [done]
    rules:
      - {clause: "1", in: any, upon: signal poke, shall: ["store a.n = a.n - 1", "tell a: poke"]}
      - {clause: "2", in: Idle, upon: user spin, shall: [start U, send PING: {n: n, at: now, tags: a.tags}], enter: 2nd}
      - {clause: "3", in: any, upon: user end, shall: [done, send PING again]}
      - {clause: "4", in: 2nd, upon: entry, shall: [increment n]}
  node: {parts: [a, b]}
