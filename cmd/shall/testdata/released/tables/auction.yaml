# Uses every part of the format, and breaks some properties on purpose, so that
# tests can hold the interpreter, the search and the outputs to one another.
format: 1
name: auction
source: {document: Saleroom rules, version: "1", clause: "4"}

types:
  Manner: {QUIET: 1, LOUD: 7}

messages:
  BID: {fields: {lot: token, manner: Manner, note: opaque}}
  DROP: {}
  SOLD: {fields: {lot: token, left: int, price: int, others: set of identity, room: text}}

machines:
  bidder:
    states: {Out: not bidding, In: bidding, Won: {title: has the lot, final: true}}
    timers: {TB: {purpose: patience, default: 5s}}
    config: {manner: Manner, desk: identity}
    stored: {lot: token, note: opaque, paid: int}
    flags: {keen: {from: user bid, until: Out}}
    inputs: {bid: {counted: true}}
    effects: {cheer: {with: [paid]}}
    rules:
      - clause: "4.1"
        in: Out
        upon: user bid
        shall: [draw lot, make note, generate BID: {lot: lot, manner: manner, note: note}, send BID to desk, start TB]
        enter: In
      - {clause: "4.2", case: quiet, in: In, upon: expiry TB, if: manner == QUIET && !running(TB), shall: [send DROP, clear lot, clear note], enter: Out}
      - {clause: "4.2", case: loud, in: In, upon: expiry TB, if: otherwise}
      - {clause: "4.3", in: In, upon: receive SOLD, if: SOLD.lot == lot && SOLD.left <= 0, shall: [store paid = SOLD.price - 3, cheer, stop TB], enter: Won}
  desk:
    states: [Open]
    config: {room: {type: text, default: east}}
    stored: {line: queue of identity, seen: set of identity, next: identity, lot: token, stock: {type: int, initial: 1}}
    inputs: [sell]
    rules:
      - {clause: "4.4", in: Open, upon: receive BID, shall: [add sender to line, add sender to seen, store lot = BID.lot]}
      - {clause: "4.5", in: Open, upon: receive DROP, if: "contains(line, sender)", shall: [remove sender from line]}
      - clause: "4.10"
        in: Open
        upon: user sell
        if: len(line) > 0 && stock + 1 > 0
        shall:
          - store next = first(line)
          - remove next from line
          - remove next from seen
          - store stock = stock - 1
          - send SOLD to next: {lot: lot, left: stock, price: len(seen), others: seen, room: room}
          - send SOLD to line

observers:
  offered:
    of: bidder
    type: set of token
    updates:
      - {when: receive SOLD, if: SOLD.left >= 0, do: add SOLD.lot to offered}

properties:
  one-winner:
    meaning: The one lot is won once.
    always: count(b, bidder, b.state == Won) <= 1
  keen-while-bidding:
    meaning: The flag follows the state.
    always: all(b, bidder, b.keen == (b.state != Out) && implies(b.keen, author(b.note) == b) && b.can("bid") == !b.keen)
  stock-lasts:
    meaning: Nothing is sold that is not there.
    always: [{of: desk, when: send SOLD, that: SOLD.left >= 0}]
  winner-cheers:
    meaning: Whoever wins cheers, once.
    always:
      - {of: bidder, when: after receive SOLD, that: 'handled == did("cheer") && handled == (old(state) == In && state == Won)'}
      - {of: bidder, when: enter Won, that: state == In && !running(TB)}
  own-lot:
    meaning: A bidder wins only the lot that it was offered.
    always: [{of: bidder, when: cheer, that: "contains(offered, lot)"}]
  two-in-line:
    meaning: Two can wait, each with a lot of its own.
    sometimes: some(d, desk, len(d.line) == 2 && some(a, bidder, some(b, bidder, has(a.lot) && has(b.lot) && !same(a.lot, b.lot))))
  dear:
    meaning: Someone pays more than nothing.
    sometimes: {of: bidder, when: cheer, that: paid > 0}
  all-settle:
    meaning: Nobody bids for ever.
    eventually: all(b, bidder, b.state != In)

worlds:
  ideal:
    actors:
      near: {machine: bidder, count: 2, config: {desk: clerk}}
      clerk: desk
  rough:
    actors:
      near: {machine: bidder, count: 2, config: {desk: clerk, manner: QUIET}}
      clerk: desk
    network: [loss, duplication, reordering, echo]
  collision:
    actors:
      near: {machine: bidder, config: {desk: clerk}}
      clerk: desk
      far: {machine: bidder, config: {desk: clerk, manner: LOUD}}
      absent: {machine: bidder, config: {desk: clerk, manner: QUIET}}
    hears: [[near, far, clerk], [absent, far]]
    network: [collision]
    in flight: 1
