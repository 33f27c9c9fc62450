# The broadcast groups of a small city. docs/groups.md explains each key.
format: 1
domain: example.org # so fire stands for sip:fire@example.org
levels: {B1: 3, B2: 2}

users: [admin, chief, captain, dispatcher, alice, bob, carol, dave, erin, frank]
administrators: [admin]
may create:
  temporary: [dispatcher]

groups:
  - {id: command, members: [chief, captain, dispatcher], address: 239.1.1.1}
  - {id: engine1, members: [alice, bob], address: 239.1.1.2}
  - {id: engine2, members: [carol, dave], address: 239.1.1.3}
  - {id: medics, members: [erin, frank], address: 239.1.1.4}

  - id: fire
    kind: group-broadcast
    creator: admin
    address: 239.1.2.1
    groups: [command, engine1, engine2]
    broadcasters: [captain]
    supervisors: [chief]

  - id: city
    kind: group-broadcast
    creator: admin
    address: 239.1.2.2
    groups: [fire, medics]
    broadcasters: [chief]
    terminate: [fire]

  - id: harbour-incident
    kind: temporary
    creator: dispatcher
    address: 239.1.2.3
    groups: [engine1, medics]
    area: {centre: [43.587, 7.128], radius: 2km}

  - id: officers
    kind: user-broadcast
    creator: admin
    address: 239.1.3.1
    members: [chief, captain, dispatcher]
    broadcasters: [chief, dispatcher]

  - id: everyone
    kind: user-broadcast
    creator: admin
    address: 239.1.3.2
    groups: [officers]
    members: [alice, bob, carol, dave, erin, frank]
    broadcasters: [dispatcher]
    terminate: all

now:
  calls:
    - {group: engine1}
    - {group: engine2, emergency: true}
    - {group: medics}
  users:
    - {id: alice, at: [43.585, 7.125]}
    - {id: bob, at: [43.620, 7.050]}
    - {id: erin, at: [43.590, 7.130]}
    - {id: frank, network: "off"}
