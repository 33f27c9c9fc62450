# A caller pages until it is answered, through a relay. The far end may stay silent.
format: 1
name: relay
types:
  Mood: {SHY: 1, BOLD: 2}
messages:
  PAGE: {fields: {caller: identity}}
  HERE: {fields: {who: identity}}
machines:
  caller:
    states: [Idle, Paging]
    timers: {T1: {default: 2s}, T2: {purpose: has no default}}
    stored: {heard: queue of identity, tries: int}
    inputs: {page: {counted: true}, give up: {}}
    rules:
      - {clause: "1.1", in: Idle, upon: user page, shall: [send PAGE: {caller: self}, start T1, start T2], enter: Paging}
      - {clause: "1.2", in: Paging, upon: expiry T1, shall: [send PAGE: {caller: self}, restart T1]}
      - {clause: "1.3", in: Paging, upon: receive HERE, shall: [add HERE.who to heard, stop T1, stop T2], enter: Idle}
      - {clause: "1.10", in: Paging, upon: user give up, shall: [stop T1, store tries = tries + 1], enter: Idle}
  relay:
    states: [Up]
    config: {back: identity, onward: set of identity}
    rules:
      - {clause: "2.1", in: Up, upon: receive PAGE, shall: [send PAGE to onward: {caller: PAGE.caller}]}
      - {clause: "2.2", in: Up, upon: receive HERE, shall: [send HERE to back: {who: HERE.who}]}
  far:
    states: [Up]
    config: {mood: Mood, label: text}
    rules:
      - {clause: "3.1", in: Up, upon: receive PAGE, if: mood == BOLD, shall: [send HERE to sender: {who: self}]}
properties:
  answered:
    meaning: Paging ends.
    eventually: all(c, caller, c.state == Idle)
worlds:
  hidden:
    in flight: 1
    actors:
      ann: caller
      mast: {machine: relay, config: {back: ann, onward: far}}
      far: {machine: far, count: 1}
    hears: [[ann, mast], [mast, far]]
