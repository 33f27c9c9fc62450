format: 1
title: An imminent peril is ended by its user, and a second one runs out
table: mcvideo-group-call
world:
  actors: {alice: ue, bob: ue}
steps:
  - alice user initiate
  - wait 2s
  - bob user upgrade: {target: IMMINENT_PERIL_GROUP_CALL}
  - expect alice: T3
  - wait 2s
  - bob user downgrade
  - expect alice: {clause: 9.3.3.4.8.6, state: T2}
  - wait 5s
  - alice user upgrade: {target: IMMINENT_PERIL_GROUP_CALL}
  - expect bob: T3
  - wait 3m
  - expect alice: T2
  - expect bob: T2
