# Settings for shall ue --config. docs/runtime.md explains each key.
format: 1
user: sip:bob@example.org
service: mcptt
ack: true
timers: {TFB1: 120s, TFB2: 2s}
groups:
  - {id: "sip:fire@example.org", address: 239.255.0.1, signalling priority: 2, media priority: 3}
  - {id: "sip:medics@example.org", address: "ff15::2", media port: 6000}
