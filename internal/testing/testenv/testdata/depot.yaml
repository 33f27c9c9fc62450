# Uses every word that the auction does not: branches, choices, questions, terms,
# values, time, lists, keyed timers, parts and both framings. A driver calls a
# shift, and drivers take turns at one crane. Some properties fail on purpose.
format: 1
name: depot
source: {document: Depot rules, version: "1", clause: "7"}

types:
  Load: {LIGHT: 1, HEAVY: 3}
  Refusal: {BUSY: 1, LINE-FULL: 700}

records:
  Turn:
    key: who
    order: urgency
    fields:
      badge: {type: ordered token 32, id: 14, wire: V 4, spare: 2}
      who: {type: identity, id: 9, wire: V}
      place: {type: position, id: 3, wire: V 1}
      urgency: {type: int, id: 3, wire: V 1}

messages:
  SHIFT:
    header: "21"
    fields:
      id: {type: ordered token, wire: V 2}
      load: {type: Load, wire: V 1}
      period: {type: duration, wire: V 2, unit: 1ms}
      began: {type: time, wire: V 5}
      boss: {type: identity, wire: LV-E}
      sign-in: {type: bool, wire: T, id: 0x80}
      crew: {type: int, wire: TV 2, id: 0x31}
      plan: {type: opaque, wire: TLV-E, id: 0x78}
  HERE: {header: "22", fields: {id: {type: ordered token, wire: V 2}, who: {type: identity, wire: TLV, id: 0x40}}}
  BYE: {header: "23", fields: {id: {type: ordered token, wire: V 2}}}
  WANT:
    rtcp: {name: CRAN, subtype: 0}
    fields:
      badge: {type: ordered token 32, wire: SSRC}
      urgency: {type: int, id: 0, wire: V 1, spare: 1, optional: true}
      who: {type: identity, id: 6, wire: V}
      heavy: {type: bool, id: 13, wire: V 2, mask: 0x8000, optional: true}
      waits: {type: bool, id: 13, wire: V 2, mask: 0x0400, optional: true}
  YOURS:
    rtcp: {name: CRAN, subtype: 1, ack: true}
    fields:
      badge: {type: ordered token 32, wire: SSRC}
      who: {type: identity, id: 6, wire: V}
      line: {type: list of 2 Turn, id: 7, wire: V 2, optional: true}
  NO:
    rtcp: {name: CRAN, subtype: 3}
    fields:
      badge: {type: ordered token 32, wire: SSRC}
      why: {type: Refusal, id: 2, wire: V 2}
      remark: {type: text, id: 2, wire: V, optional: true}
      who: {type: identity, id: 200, wire: V}

machines:
  shift:
    states: {Off-duty: at home, Asked: asked to sign in, On: {title: at work, final: true}}
    timers:
      TP: repeats the call
      TE: {purpose: ends the shift, maximum: 8h}
      TH: {purpose: how long a driver counts as here, default: 30s, per: identity}
    config:
      asks: {type: bool, setting: Depot/Asks}
      longest: {type: duration, default: 1m}
    stored: {id: ordered token, period: duration, began: time, boss: identity, plan: opaque}
    inputs:
      call: {counted: true, with: {load: Load}}
      agree: {}
      leave: {}
    effects: {greet: {with: [boss]}, unlock crane: {}}
    terms:
      jitter: {clause: "7.1.1", is: period * 2/3 to period * 4/3}
      remaining: {clause: "7.1.2", is: longest - (now - began)}
      older: SHIFT.began < began || SHIFT.began == began && SHIFT.id < id
    rules:
      - clause: "7.1.3"
        in: Off-duty
        upon: user call
        shall:
          - 1) draw id
          - 2) store began = now
          - store boss = self
          - store period = 9s
          - 3) create cargo
          - 4) generate SHIFT:
              - a) set id = id
              - b) set load = cargo.load
              - c) set period = period
              - d) set began = began
              - e) set boss = boss
              - f) may ask to sign: [set sign-in = true]
          - 5) if cargo.load == HEAVY: [make plan, set SHIFT.plan = plan, set SHIFT.crew = 2 * 150]
          - 6) send SHIFT
          - 7) tell crane: take
          - 8) enter On
      - clause: "7.1.4"
        in: Off-duty
        upon: receive SHIFT
        shall:
          - store id = SHIFT.id
          - store began = SHIFT.began
          - store boss = SHIFT.boss
          - store period = max(SHIFT.period, 1s)
          - create cargo
          - if asks && has(SHIFT.sign-in): [enter Asked]
          - else:
              - unlock crane
              - enter On
      - {clause: "7.1.5", in: Asked, upon: user agree, shall: [send HERE to boss: {id: id}, unlock crane], enter: On}
      - {clause: "7.1.6", in: On, upon: entry, shall: [start TE for remaining, start TP for jitter]}
      - clause: "7.1.7"
        in: On
        upon: receive SHIFT
        if: older
        shall: [store id = SHIFT.id, store began = SHIFT.began, store boss = SHIFT.boss, restart TE for remaining, may greet, remain]
      - {clause: "7.1.8", in: On, upon: expiry TP, shall: [start TP for 10s]}
      - clause: "7.1.9"
        in: On
        upon: [receive HERE, receive BYE]
        if: message.id == id
        shall:
          - if upon("receive HERE") && !running(TH[sender]): ["start TH[sender]"]
          - else if running(TH): ["stop TH[sender]"]
      - {clause: "7.1.10", in: On, upon: expiry TH, if: TH.key != boss, shall: [greet]}
      - clause: "7.1.11"
        in: any
        except: [Off-duty]
        upon: [user leave, expiry TE]
        shall:
          - send BYE: {id: id}
          - destroy shift
          - destroy cargo
          - tell crane: lock
          - enter Off-duty

  cargo:
    states: {Unknown: {}, Known: {final: true}}
    stored: {load: Load}
    inputs: [call]
    effects: {unload: {with: [load]}}
    rules:
      - {clause: "7.2.1", in: Unknown, upon: user call, shall: [store load = user.load, enter Known]}
      - {clause: "7.2.2", in: [Unknown, Known], upon: receive SHIFT, if: shift.state == Off-duty || shift.older, shall: [store load = SHIFT.load, enter Known]}
      - {clause: "7.2.3", in: Known, upon: expiry shift.TP, if: load == HEAVY, shall: [store load = LIGHT]}
      - {clause: "7.2.4", in: Known, upon: expiry shift.TE, if: has(shift.id), shall: [unload]}

  crane:
    states: {Locked: {}, Watching: {final: true}, 2nd-in-line: {}, Lifting: {final: true}, Handing: {}}
    timers: {TW: {purpose: waits for an answer, default: 40ms}, TY: {purpose: repeats the handover, default: 80ms}}
    counters: {CY: {purpose: handovers sent, limit: 2}}
    config: {badge: ordered token 32, site: {type: text, default: north}}
    stored: {line: list of 2 Turn, urgency: int}
    inputs:
      want: {with: {urgency: {type: int, values: [0, 5]}}}
      done: {}
    signals: [take, watch, lock]
    questions: {patient: bool, heavy: bool}
    rules:
      - {clause: "7.3.1", in: Locked, upon: signal take, enter: Lifting}
      - {clause: "7.3.2", in: Locked, upon: signal watch, enter: Watching}
      - clause: "7.3.3"
        in: Watching
        upon: user want
        if: user.urgency == 0 || patient
        shall:
          - store urgency = user.urgency
          - send WANT: {badge: badge, urgency: urgency, who: self, heavy: heavy, waits: patient}
          - start TW
          - enter 2nd-in-line
      - {clause: "7.3.4", in: 2nd-in-line, upon: [expiry TW, receive NO], shall: [stop TW, enter Watching]}
      - {clause: "7.3.5", in: 2nd-in-line, upon: receive YOURS, if: YOURS.who == self, shall: [stop TW, store line = YOURS.line, enter Lifting]}
      - {clause: "7.3.6", in: 2nd-in-line, upon: receive YOURS, if: YOURS.badge > badge, prevails: Both may apply., shall: [restart TW]}
      - clause: "7.3.7"
        in: Lifting
        upon: receive WANT
        shall:
          - if WANT.waits && (!full(line) || contains(line, WANT.who)):
              - add to line: {who: WANT.who, badge: WANT.badge, urgency: "pick(WANT.heavy, 9, WANT.urgency)"}
              - store urgency = min(position(line, WANT.who), line[WANT.who].urgency)
          - else:
              - send NO to sender:
                  - set badge = badge
                  - set why = pick(full(line), LINE-FULL, BUSY)
                  - set who = WANT.who
                  - may set remark = site
      - clause: "7.3.8"
        in: Lifting
        upon: user done
        if: len(line) > 0
        shall:
          - send YOURS:
              - set badge = first(line).badge
              - set who = first(line)
              - remove YOURS.who from line
              - set line = line
          - store CY = 1
          - start TY
          - enter Handing
      - clause: "7.3.9"
        in: Handing
        upon: expiry TY
        shall:
          - if CY < CYLimit: [send YOURS again, increment CY, start TY]
          - else: [decrement CY, clear line, enter Watching]
      - {clause: "7.3.10", in: any, upon: signal lock, shall: [destroy crane, enter Locked]}

  driver:
    parts: [shift, cargo, crane]
    connect:
      shift.unlock crane: ["tell crane: watch"]
      crane.heavy: exists(cargo) && cargo.load == HEAVY

observers:
  handed: {of: crane, type: bool, updates: [{when: send YOURS, if: has(YOURS.who), do: store handed = true}]}

properties:
  one-lifts:
    meaning: One driver has the crane.
    always: count(d, driver, d.crane.state == Lifting) <= 1
  off-is-clean:
    meaning: Whoever is at home keeps nothing.
    always: all(d, driver, implies(d.shift.state == Off-duty, !has(d.id) && !d.exists(cargo) && !d.shift.running(TH) && len(d.line) == 0))
  caller-lifts:
    meaning: The caller has the crane when the event is over.
    always: {of: driver, when: after user call, that: 'handled && did("send SHIFT") && crane.state == Lifting && old(crane.state) == Locked && cargo.load == user.load'}
  changes-hands:
    meaning: The crane can be handed over.
    sometimes: some(d, driver, d.handed)
  all-leave:
    meaning: Every shift ends.
    eventually: all(d, driver, d.shift.state != On)

worlds:
  ideal:
    actors:
      boss: {machine: driver, inputs: {call: 1, done: 1}, config: {asks: false}, values: {may: [true], load: [LIGHT]}}
      hand: {machine: driver, inputs: {agree: any, want: 1}, values: {urgency: [5]}}
    expect:
      one-lifts: {reason: Whoever leaves forgets the crane., by: ["7.3.5"]}
  rivals:
    actors:
      driver: {count: 2, inputs: [call], config: {asks: false}, values: {may: [false]}}
    network: [collision]
    expect:
      one-lifts: Both callers take the crane.
      changes-hands: Nobody asks for it.
