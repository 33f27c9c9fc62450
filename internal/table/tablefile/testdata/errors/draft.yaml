format: 1
name: draft
machines:
  door:
    states: [Idle]
    inputs: [press]
    rules:
      - {clause: "1", in: Idle, upon: user press, shall: [unread 2): may hum]}
      - {clause: "2", in: Idle, upon: unread, unread: when it rains}
