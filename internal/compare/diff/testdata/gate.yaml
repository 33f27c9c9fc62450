format: 1
name: gate
types:
  Grade: {LOW: 1, HIGH: 2}
messages:
  ASK: {header: "01", fields: {id: {type: token, wire: V 2}, grade: {type: Grade, wire: V 1}}}
  PASS: {header: "02", fields: {id: {type: token, wire: V 2}, who: {type: identity, wire: LV}}}
machines:
  gate:
    states: [Shut, Ajar, Open]
    timers: {T1: {purpose: patience, default: 5s}, T2: {default: 9s}}
    config: {strict: bool}
    stored: {id: token, asker: identity, tries: int, spare: bool}
    flags: {forced: {from: user force, until: Shut}}
    inputs: [force, close]
    effects: {ring: {with: [asker]}, log: {}}
    rules:
      - {clause: "1", title: a request, in: Shut, upon: receive ASK, if: ASK.grade == HIGH || !strict, shall: [store id = ASK.id, store asker = sender, start T1, ring], enter: Ajar}
      - {clause: "2", case: again, in: Ajar, upon: expiry T1, if: tries < 3, shall: [store tries = tries + 1, start T1]}
      - {clause: "2", case: enough, in: Ajar, upon: expiry T1, if: otherwise, shall: [clear tries, clear id], enter: Shut}
      - {clause: "3", in: [Shut, Ajar], upon: user force, shall: [stop T1, start T2, send PASS: {id: id, who: asker}], enter: Open}
      - {clause: "4", in: Open, upon: user close, if: forced, shall: [stop T2, log], enter: Shut}
      - {clause: "5", in: Open, upon: expiry T2, enter: Open}
properties:
  tidy: {always: "all(g, gate, implies(g.state == Shut, !g.running(T2)))"}
