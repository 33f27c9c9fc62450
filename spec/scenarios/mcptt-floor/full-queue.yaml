format: 1
title: The request that fills the queue is both stored and denied
table: mcptt-floor
world:
  actors: {alice: floor}
peers: [p1, p2, p3, p4, p5, p6, p7, p8]
config:
  alice: {queueUsage: true}
steps:
  - alice signal originate
  - p1 send REQUEST: {ssrc: 101, user: p1, queueing: true}
  - p2 send REQUEST: {ssrc: 102, user: p2, queueing: true}
  - p3 send REQUEST: {ssrc: 103, user: p3, queueing: true}
  - p4 send REQUEST: {ssrc: 104, user: p4, queueing: true}
  - p5 send REQUEST: {ssrc: 105, user: p5, queueing: true}
  - p6 send REQUEST: {ssrc: 106, user: p6, queueing: true}
  - p7 send REQUEST: {ssrc: 107, user: p7, queueing: true}
  - p8 send REQUEST: {ssrc: 108, user: p8, queueing: true}
  - expect alice: {sent: [DENY: {cause: QUEUE_FULL, user: p8}], that: len(queue) == 8}
