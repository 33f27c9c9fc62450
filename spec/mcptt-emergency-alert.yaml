# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-emergency-alert
title: MCPTT off-network emergency alert
source: {document: 3GPP TS 24.379, version: V18.5.0, clause: "12.2"}

notes:
  - The table is model-transcribed, faults included.
  - A UE runs one machine for each group, and the machine gets only that group's messages.
  - The text does not bound the list of users in emergency. Here it holds 16.
  - The text gives no default for a permission. Those here are ours.
  - No procedure handles either acknowledgement, and no clause says what becomes of an event that has none. It is ignored.
  - The timers are from annex B.3.4, the layouts from 15.1.16 to 15.1.19 and the codes from 15.2.2.

records:
  Alerter:
    fields:
      user: {type: identity, title: MCPTT user ID}
      location: {type: opaque, title: location}

messages:
  ALERT:
    title: GROUP EMERGENCY ALERT
    header: "11"
    fields:
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
      originator: {type: identity, wire: LV-E, title: Originating MCPTT user ID}
      organization: {type: text, wire: LV-E, title: Organization name}
      location: {type: opaque, wire: TLV-E, id: 0x78, title: User location}
  ALERT_ACK:
    title: GROUP EMERGENCY ALERT ACK
    header: "12"
    fields: &users
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
      originator: {type: identity, wire: LV-E, title: Originating MCPTT user ID}
      senderID: {type: identity, wire: LV-E, title: Sending MCPTT user ID}
  CANCEL:
    title: GROUP EMERGENCY ALERT CANCEL
    header: "13"
    fields: *users
  CANCEL_ACK:
    title: GROUP EMERGENCY ALERT CANCEL ACK
    header: "14"
    fields: *users

machines:
  ue:
    title: Emergency alert
    states:
      E1: Not in emergency state
      E2: Emergency state
    timers:
      TFE1: {purpose: emergency alert, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFE1, per: identity}
      TFE2: {purpose: emergency alert retransmission, default: 5s, maximum: 10s, setting: OffNetwork/Timers/TFE2}
    config:
      group: {type: text, title: the group that this machine serves, default: "sip:fire@example.org", phrases: group ID}
      organization: {type: text, title: own organization name, default: Example Fire Service}
      mayAlert: {type: bool, default: true, title: the user may raise an alert, setting: Common/MCPTTGroupCall/EmergencyAlert/Authorised}
      alertAllowed: {type: bool, default: true, title: the group has alerts, setting: Common/AllowedEmergencyAlert}
      mayCancel: {type: bool, default: true, title: the user may cancel an alert, setting: Common/MCPTTGroupCall/EmergencyAlert/Cancel}
    stored:
      emergency: {type: bool, title: emergency state}
      groupID: {type: text, title: MCPTT group ID}
      users: {type: list of 16 Alerter, title: list of users in emergency}
      location: {type: opaque, title: client's current location}
    inputs:
      alert: {title: raise an emergency alert, counted: true, phrases: transmit emergency alert}
      cancel: {title: cancel the alert, phrases: cancel emergency alert}
    questions:
      locationRequested: {type: bool, title: the alert is to say where the user is, phrases: requested User location}
    rules:
      - clause: 12.2.3.1
        title: user raises an alert
        in: E1
        upon: user alert
        if: mayAlert && alertAllowed
        shall:
          - 1) store emergency = true
          - 2) store groupID = group
          - 3) generate ALERT:
              - a) set groupID = groupID
              - b) set originator = self
              - c) set organization = organization
              - d) if locationRequested:
                  - may give location: [make location, set location = location]
          - 4) send ALERT
          - 5) start TFE2
          - 6) enter E2

      - clause: 12.2.3.2
        title: the alert is repeated
        in: E2
        upon: expiry TFE2
        shall:
          - 1) generate ALERT:
              - a) set groupID = groupID
              - b) set originator = self
              - c) set organization = organization
              - d) if locationRequested:
                  - may give location: [make location, set location = location]
          - 2) send ALERT
          - 3) start TFE2
          - 4) remain

      - clause: 12.2.3.3
        title: a new alert arrives
        in: [E1, E2]
        upon: receive ALERT
        if: "!contains(users, ALERT.originator)"
        shall:
          - 1) add to users: {user: ALERT.originator, location: ALERT.location}
          - 2) generate ALERT_ACK:
              - a) set groupID = ALERT.groupID
              - b) set senderID = self
              - c) set originator = ALERT.originator
          - 3) send ALERT_ACK
          - 4) start TFE1[ALERT.originator]
          - 5) remain

      - clause: 12.2.3.4
        title: a known alert arrives again
        in: [E1, E2]
        upon: receive ALERT
        if: contains(users, ALERT.originator)
        shall:
          - 1) may update location:
              - add to users: {user: ALERT.originator, location: ALERT.location}
          - 2) restart TFE1[ALERT.originator]
          - 3) remain

      - clause: 12.2.3.5
        title: user cancels the alert
        in: E2
        upon: user cancel
        if: mayCancel
        shall:
          - 1) store emergency = false
          - 2) generate CANCEL:
              - a) set groupID = groupID
              - b) set originator = self
              - c) set senderID = self
          - 3) send CANCEL
          - 4) stop TFE2
          - 5) enter E1

      - clause: 12.2.3.6
        title: an alert is cancelled
        readings:
          adds set originator = CANCEL.originator: Step 2 c names the alert as the message received. It is the cancel, which has the same originator.
        in: [E1, E2]
        upon: receive CANCEL
        if: contains(users, CANCEL.originator)
        shall:
          - 1) remove CANCEL.originator from users
          - 2) generate CANCEL_ACK:
              - a) set groupID = CANCEL.groupID
              - b) set senderID = self
              - c) set originator = CANCEL.originator
          - 3) send CANCEL_ACK
          - 4) stop TFE1[CANCEL.originator]
          - 5) remain

      - clause: 12.2.3.7
        title: an alert is no longer heard
        in: [E1, E2]
        upon: expiry TFE1
        shall:
          - 1) remove TFE1.key from users
          - 2) remain

observers:
  lapsed:
    title: the users whom TFE1 has taken off this UE's list, and who have not been heard since
    type: set of identity
    updates:
      - {when: expiry TFE1, do: add TFE1.key to lapsed}
      - {when: receive ALERT, do: remove ALERT.originator from lapsed}
      - {when: receive CANCEL, do: remove CANCEL.originator from lapsed}

properties:
  alert-reaches-everyone:
    meaning: Once users and losses stop, everyone lists each user whose alert is on.
    eventually: all(a, ue, all(b, ue, implies(a != b && a.emergency, contains(b.users, a))))
    quiet: &settling [user, loss, expiry TFE1]
  cancel-reaches-everyone:
    meaning: Once users and losses stop, nobody lists a user whose alert is off, without waiting for TFE1.
    eventually: all(a, ue, all(b, ue, implies(!a.emergency, !contains(b.users, a))))
    quiet: *settling
  alert-stays-listed:
    meaning: A user is not taken off a list while the alert is on.
    always: all(a, ue, all(b, ue, implies(a.emergency, !contains(b.lapsed, a))))
  no-ghost-alert:
    meaning: A UE lists neither its own user nor anyone whom an alert did not name.
    always:
      - all(u, ue, !contains(u.users, u))
      - {when: send ALERT, that: emergency && ALERT.originator == self}
  idle-is-clean:
    meaning: A UE in E1 is not in the emergency state, and repeats no alert.
    always: all(u, ue, implies(u.state == E1, !u.emergency && !u.running(TFE2)))
  never-stranded:
    meaning: Each listed user, and nobody else, has a timer running that takes them off the list.
    always: all(a, ue, all(b, ue, contains(b.users, a) == b.running(TFE1[a])))
  returns-to-idle:
    meaning: Once users and alerts go quiet, every list is empty.
    eventually: all(u, ue, len(u.users) == 0)
    quiet: [user, expiry TFE2]
  alert-is-heard:
    meaning: One user's alert can be on another's list.
    sometimes: some(a, ue, some(b, ue, a.emergency && contains(b.users, a)))
  cancel-is-complete:
    meaning: A cancel has the sending user that its layout requires.
    always:
      - {when: send CANCEL, that: CANCEL.senderID == self}
  # The rest say what the procedures are for, so that a mutant of the rules cannot pass unnoticed.
  alert-is-sent:
    meaning: A permitted alert goes out at once and at each TFE2, until a permitted cancel goes out.
    always:
      - all(u, ue, implies(u.state == E2, u.emergency && u.running(TFE2)))
      - {when: after user alert, that: 'mayAlert && alertAllowed && state == E2 && did("send ALERT")'}
      - {when: after expiry TFE2, that: state == E2 && did("send ALERT")}
      - {when: after user cancel, that: mayCancel && state == E1 && did("send CANCEL")}
      - {when: send ALERT, that: ALERT.groupID == group && ALERT.organization == organization}
      - {when: send CANCEL, that: CANCEL.groupID == group && CANCEL.originator == self}
  alert-is-acknowledged:
    meaning: An alert or a cancel that changes the list is acknowledged, and neither changes the UE's own state.
    always:
      - when: after receive ALERT
        that: contains(users, sender) && state == old(state) && did("send ALERT_ACK") == !old(contains(users, sender))
      - when: after receive CANCEL
        that: '!contains(users, sender) && state == old(state) && did("send CANCEL_ACK") == old(contains(users, sender))'
      - {when: after expiry TFE1, that: state == old(state)}
      - {when: send ALERT_ACK, that: "ALERT_ACK.groupID == group && ALERT_ACK.senderID == self && contains(users, ALERT_ACK.originator)"}
      - {when: send CANCEL_ACK, that: CANCEL_ACK.groupID == group && CANCEL_ACK.senderID == self && has(CANCEL_ACK.originator)}
  alert-is-refreshed:
    meaning: Each alert that arrives starts its user's TFE1 afresh.
    always:
      - {when: after receive ALERT, that: did("start TFE1")}
  location-is-kept:
    meaning: A new alert's location is stored with its user.
    always:
      - when: after receive ALERT
        that: implies(!old(contains(users, sender)), has(users[sender].location) == has(ALERT.location))
  location-is-requested:
    meaning: An alert says where its user is only if that was requested.
    always:
      - {when: send ALERT, that: "implies(has(ALERT.location), locationRequested)"}
  location-is-given:
    meaning: A first alert can say where its user is.
    sometimes: {when: send ALERT, that: "state == E1 && !old(has(location)) && has(ALERT.location)"}
  location-is-updated:
    meaning: A repeated alert can tell a UE where a listed user is.
    sometimes: {when: after receive ALERT, that: "old(contains(users, sender) && !has(users[sender].location)) && has(users[sender].location)"}
  location-is-found-later:
    meaning: A repeated alert can give a location that the user's UE did not have before.
    sometimes: {when: send ALERT, that: "state == E2 && !old(has(location)) && has(ALERT.location)"}

worlds:
  ideal:
    meaning: Each of two users may raise an alert and cancel it, with any permissions. The network delays messages but keeps each sender's order.
    actors:
      ue: {count: 2, values: {locationRequested: [false], may: [false]}}
    expect:
      alert-stays-listed:
        reason: Untimed, TFE1 may run out before TFE2. Real durations rule that out unless alerts are lost.
        by: [12.2.3.7]
  lossy:
    meaning: Each of two users may raise an alert and cancel it, and any receiver may miss any message.
    actors: &two
      ue:
        count: 2
        config: &permitted {mayAlert: true, alertAllowed: true, mayCancel: true}
        values: &plainly {locationRequested: [false], may: [false]}
    network: [loss]
    expect:
      cancel-reaches-everyone: A cancel is sent once, and nothing waits for its acknowledgement (12.2.3.5).
      alert-stays-listed:
        reason: Untimed, TFE1 may run out before TFE2. Real durations rule that out unless alerts are lost.
        by: [12.2.3.7]
  reordering:
    meaning: One user may raise an alert twice, with a location or without. Messages may be lost, duplicated or overtake each other.
    actors:
      alerter: {machine: ue, config: *permitted}
      member: {machine: ue, inputs: [], config: *permitted}
    network: [loss, duplication, reordering]
    calls: 2
    expect:
      cancel-reaches-everyone: A cancel is sent once, and may be lost or overtaken by an alert.
      alert-stays-listed:
        reason: Untimed, TFE1 may run out before TFE2. Real durations rule that out unless alerts are lost.
        by: [12.2.3.1, 12.2.3.7]
  three:
    meaning: Two of three users may raise an alert and cancel it.
    actors:
      alerter: {machine: ue, count: 2, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      alert-stays-listed:
        reason: Untimed, TFE1 may run out before TFE2. Real durations rule that out unless alerts are lost.
        by: [12.2.3.7]
  timed:
    meaning: Each of two users may raise an alert and cancel it, with real durations and messages that take at most 10 ms.
    actors: *two
    delay: 10ms
  timed-lossy:
    meaning: One user alerts two others, with real durations, and any receiver may miss any message.
    actors:
      alerter: {machine: ue, config: *permitted, values: *plainly}
      member: {machine: ue, count: 2, inputs: [], config: *permitted, values: *plainly}
    network: [loss]
    delay: 10ms
    expect:
      cancel-reaches-everyone: A cancel is sent once, and nothing waits for its acknowledgement (12.2.3.5).
      alert-stays-listed:
        reason: Five alerts in a row may be lost, and TFE1 then runs out as the sixth is due.
        by: [12.2.3.7]

harmless:
  "12.2.3.2 step 4: enter E2 instead": The rule applies only in E2.
