format: 1
name: draft
source: {document: Gate rules, version: "1", clause: "2"}

machines:
  gate:
    states: [Shut, Open]
    inputs: [push]
    rules:
      - {clause: "2.1", in: Shut, upon: user push, shall: [unread 2): may creak], enter: Open}
      - {clause: "2.2", in: Open, upon: unread, unread: [when the wind blows], enter: Shut}
      - {clause: "2.3", in: [], upon: user push, unread: [in any painted state]}
      - {clause: "2.4", in: Open, upon: user push}
