# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-ue
title: A whole off-network MCPTT UE
source: {document: 3GPP TS 24.379 with TS 24.380, version: Release 18}

notes:
  - The table has no rule of its own. It names the machines of one UE, for one group and one private peer, and says how they are joined.
  - Each kind of call has its own media session, and so its own floor control on a channel of its own. Two calls of one kind share that channel, as they do when they choose the same ports.
  - The private call has no step that stops floor control. By 7.2.2 of TS 24.380 it ends with the call, so here it stops when the media session is released.
  - No procedure of call control answers the report that T230 has expired, so the call goes on.
  - No normative step keeps a broadcast's listener from asking to transmit, or a UE from being in calls of several kinds. Nothing here does.
  - No world raises the type of the group call, as that search is too large, so emergency-preempts is not put to the test in them. The scenario emergency-denied breaks it.
  - A packet of a private call is both private_RTP and privateFloor_MEDIA. A host gives it as both, in that order. A check sends only the second.

includes:
  alert: mcptt-emergency-alert
  group: mcptt-group-call
  private: mcptt-private-call
  broadcast: mcptt-broadcast
  groupFloor: {table: mcptt-floor, channel: group}
  privateFloor: {table: mcptt-floor, channel: private}
  broadcastFloor: {table: mcptt-floor, channel: broadcast}

machines:
  ue:
    title: MCPTT UE
    parts: [alert, group, private, broadcast, groupFloor, privateFloor, broadcastFloor]
    connect:
      group_callType.inEmergency: alert.emergency
      group_call.start originating floor: ["tell groupFloor: originate"]
      group_call.start terminating floor: ["tell groupFloor: join group call"]
      group_call.restart terminating floor: ["tell groupFloor: release call", "tell groupFloor: join group call"]
      group_call.stop floor: ["tell groupFloor: release call"]
      groupFloor.inCall: group_call.state == S3
      groupFloor.privateCall: false
      groupFloor.broadcastCall: false
      groupFloor.emergencyCall: group_callType.current == EMERGENCY_GROUP_CALL
      groupFloor.perilCall: group_callType.current == IMMINENT_PERIL_GROUP_CALL

      private_callType.inEmergency: alert.emergency
      private_call.start originating floor: ["tell privateFloor: originate"]
      private_call.start terminating floor: ["tell privateFloor: join private call"]
      private_call.release media: ["tell privateFloor: release call"]
      privateFloor.inCall: private_call.state == P4 || private_call.state == P3
      privateFloor.privateCall: true
      privateFloor.broadcastCall: false
      privateFloor.emergencyCall: private_callType.current == EMERGENCY_PRIVATE_CALL
      privateFloor.perilCall: false

      broadcast.start originating floor: ["tell broadcastFloor: originate"]
      broadcast.start terminating floor: ["tell broadcastFloor: join broadcast"]
      broadcast.stop floor: ["tell broadcastFloor: release call"]
      broadcastFloor.inCall: broadcast.state == B2
      broadcastFloor.privateCall: false
      broadcastFloor.broadcastCall: true
      broadcastFloor.emergencyCall: false
      broadcastFloor.perilCall: false

properties:
  single-transmitter:
    meaning: In a broadcast, only the UE that initiated it has permission to transmit, and no two UEs that store the same call identifier both do.
    always:
      - all(u, ue, implies(u.broadcastFloor.state == has-permission, u.broadcast.originating))
      - all(a, ue, all(b, ue, implies(a != b && a.broadcastFloor.state == has-permission && b.broadcastFloor.state == has-permission, a.broadcast.callID != b.broadcast.callID)))
  one-talker:
    meaning: No two UEs have permission to transmit in one group call, or in one private call.
    always:
      - all(a, ue, all(b, ue, implies(a != b && a.groupFloor.state == has-permission && b.groupFloor.state == has-permission, a.group_call.callID != b.group_call.callID)))
      - all(a, ue, all(b, ue, implies(a != b && a.privateFloor.state == has-permission && b.privateFloor.state == has-permission, a.private_call.callID != b.private_call.callID)))
  emergency-preempts:
    meaning: A user who has made the group call an emergency is granted on asking. No world here has an upgrade, so only a scenario tests this, and breaks it.
    always:
      - when: after receive groupFloor_REQUEST
        that: >-
          implies(old(groupFloor.state) == has-permission && groupFloor_REQUEST.emergency && group_callType.lastUser != self,
          did("send groupFloor_GRANTED"))
  one-microphone:
    meaning: A UE has permission to transmit in one call at a time.
    always: all(u, ue, pick(u.groupFloor.state == has-permission, 1, 0) + pick(u.privateFloor.state == has-permission, 1, 0) + pick(u.broadcastFloor.state == has-permission, 1, 0) <= 1)
  broadcast-has-the-air:
    meaning: A UE that listens to a broadcast does not transmit in another call.
    always: all(u, ue, implies(u.broadcastFloor.state == has-no-permission, !(u.groupFloor.state == has-permission || u.privateFloor.state == has-permission)))
  call-id-cleared:
    meaning: A call machine in its start-stop state stores no call identifier.
    always:
      - all(u, ue, implies(u.broadcast.state == B1, !has(u.broadcast.callID)))
      - all(u, ue, implies(u.group_call.state == S1, !has(u.group_call.callID)))
      - all(u, ue, implies(u.private_call.state == P0, !has(u.private_call.callID)))
  idle-is-clean:
    meaning: Outside its call, the machine that controls who transmits is in Start-stop.
    always:
      - all(u, ue, u.broadcast.state == B2 || u.broadcastFloor.state == Start-stop)
      - all(u, ue, u.group_call.state == S3 || u.groupFloor.state == Start-stop)
      - all(u, ue, u.private_call.state == P4 || u.private_call.state == P3 || u.privateFloor.state == Start-stop)
  returns-to-idle:
    meaning: Once users and senders go quiet, every call has ended and nobody has a floor.
    eventually: >-
      all(u, ue, u.broadcast.state == B1 && u.group_call.state != S3 && u.private_call.state != P4 &&
      u.broadcastFloor.state == Start-stop && u.groupFloor.state == Start-stop && u.privateFloor.state == Start-stop)
    quiet: [user, expiry broadcast.TFB2, expiry group_call.TFG2]
  broadcast-is-heard:
    meaning: The media of a broadcast can be played at another UE.
    sometimes: {when: broadcastFloor.render media, that: broadcast.state == B2 && !broadcast.originating}
  calls-meet:
    meaning: A UE can be in a broadcast and in another call at once.
    sometimes: some(u, ue, u.broadcast.state == B2 && (u.group_call.state == S3 || u.private_call.state == P4))

worlds:
  broadcast:
    meaning: Either of two users may broadcast, and a listener never asks to transmit. Any timer may beat any message.
    in flight: 2
    actors:
      ue:
        count: 2
        inputs: {broadcast initiate: 1, broadcast release: any, broadcastFloor media: 1, broadcastFloor release: any}
        config: &settings {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true, mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true, mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true, mayAlert: true, mayCancel: true, alertAllowed: true, queueUsage: false}
        values: &plain {may: [false], emergencyAsked: [false], perilAsked: [false], groupFloor.priority: [0], privateFloor.priority: [0], broadcastFloor.priority: [0], kind: [BASIC_GROUP_CALL], target: [EMERGENCY_GROUP_CALL], automatic: [true], mediaPossible: [true], secure: [false], offerHasKey: [false], hideReason: [false], emergency: [false]}
  broadcast-lossy:
    meaning: One user broadcasts, the other never asks to transmit, and any message may be lost.
    network: [loss]
    actors:
      caller:
        inputs: {broadcast initiate: 1, broadcast release: any, broadcastFloor media: 1, broadcastFloor release: any}
        config: *settings
        values: *plain
      listener:
        inputs: {broadcast release: any}
        config: *settings
        values: *plain
  broadcast-held:
    meaning: The listener asks to transmit, and the originator never lets go of the floor. A message takes at most 10 ms, and TFB1 is 5 s, less than the talk time.
    long: true
    delay: 10ms
    timers: {TFB1: 5s}
    actors:
      caller:
        inputs: {broadcast initiate: 1, broadcast release: any, broadcastFloor media: 1}
        config: *settings
        values: *plain
      listener:
        inputs: {broadcastFloor press: 1, broadcastFloor release: any}
        config: *settings
        values: *plain
  broadcast-paused:
    meaning: As broadcast-held, but the originator may let go of the floor and stay in the call.
    long: true
    delay: 10ms
    timers: {TFB1: 5s}
    actors:
      caller:
        inputs: {broadcast initiate: 1, broadcast release: any, broadcastFloor media: 1, broadcastFloor release: any}
        config: *settings
        values: *plain
      listener:
        inputs: {broadcastFloor press: 1, broadcastFloor release: any}
        config: *settings
        values: *plain
    expect:
      single-transmitter:
        reason: No normative step keeps a listener from asking. If nobody answers, it takes the floor (TS 24.380 7.2.3.6.6).
        by: [7.2.3.6.6]
  group:
    meaning: One user starts a group call of 1 s and the other asks for the floor, in time.
    long: true
    delay: 10ms
    actors:
      caller:
        inputs: {group initiate: 1, groupFloor release: any}
        config: &group-settings {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true, mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true, mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true, mayAlert: true, mayCancel: true, alertAllowed: true, queueUsage: false, group_call.maxDuration: 1s, emergencyDuration: 1s}
        values: *plain
      member:
        inputs: {groupFloor press: 1, groupFloor release: any}
        config: *group-settings
        values: *plain
  private:
    meaning: One user calls the other, who asks for the floor and may end the call, in time.
    long: true
    delay: 10ms
    timers: {TFP5: 2s}
    actors:
      caller:
        inputs: {private initiate: 1, privateFloor release: any}
        config: *settings
        values: *plain
      callee:
        inputs: {privateFloor press: 1, privateFloor release: any, private release: 1}
        config: *settings
        values: *plain
  private-lossy:
    meaning: The caller makes a private call an emergency, and any message may be lost.
    long: true
    delay: 10ms
    network: [loss]
    timers: {TFP5: 2s}
    actors:
      caller:
        inputs: {private initiate: 1, private upgrade: 1}
        config: *settings
        values: *plain
      callee:
        inputs: []
        config: *settings
        values: *plain
    expect:
      idle-is-clean:
        reason: 11.2.2.4.5.8 ends the call without releasing its media session, so floor control goes on.
        by: [11.2.2.4.5.8]
      returns-to-idle: The caller keeps the floor of a private call that 11.2.2.4.5.8 has ended.
  meeting:
    meaning: One user starts a group call of 1 s, and the other a broadcast, in either order and in time.
    long: true
    delay: 10ms
    timers: {TFB1: 2s}
    actors:
      caller:
        inputs: {group initiate: 1}
        config: *group-settings
        values: *plain
      broadcaster:
        inputs: {broadcast initiate: 1}
        config: *settings
        values: *plain
    expect:
      broadcast-has-the-air:
        reason: No step gives a broadcast precedence over the other calls of a UE.
        by: [7.2.3.2.2, 7.2.3.2.9]
  meeting-private:
    meaning: One user starts a private call and a broadcast, in either order. Any timer may beat any message.
    long: true
    actors:
      caller:
        inputs: {private initiate: 1, broadcast initiate: 1}
        config: *settings
        values: *plain
      callee:
        inputs: []
        config: *settings
        values: *plain
    expect:
      one-microphone:
        reason: No step of one kind of call looks at another, so a UE has the floor of each.
        by: [7.2.3.2.2]
