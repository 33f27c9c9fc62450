format: 1
name: extends
extends: mcptt-broadcast
machines:
  ue:
    remove: [10.3.2.4.99]
    rules:
      - {clause: 10.3.2.4.4, in: B3, upon: user reject}
