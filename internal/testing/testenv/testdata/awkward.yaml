format: 1
name: awkward
title: TEXT
source: {document: TEXT, version: "1", clause: "4"}
notes: [TEXT, "bell \a and\nbreak"]

messages:
  loop: {title: TEXT, fields: {label: text}}

machines:
  graph:
    title: TEXT
    states: {node: TEXT, end: "bell \a and\nbreak", constructor: ""}
    timers: {note: {purpose: TEXT, default: 1s}}
    config: {motto: {type: text, title: TEXT, default: TEXT}}
    stored: {heard: text}
    inputs: {go on: {title: TEXT, counted: true}}
    rules:
      - {clause: TEXT, title: TEXT, note: TEXT, in: node, upon: user go on, shall: [send loop: {label: motto}, start note], enter: end}
      - {clause: "4.2", case: TEXT, in: node, upon: receive loop, shall: [store heard = loop.label], enter: constructor}
      - {clause: "4.3", in: end, upon: expiry note, enter: node}

properties:
  never-built:
    meaning: TEXT
    always: all(g, graph, g.state != constructor)

worlds:
  ideal:
    meaning: TEXT
    network: [loss]
    expect: {never-built: TEXT, no-deadlock: TEXT}
