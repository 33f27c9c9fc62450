# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-ue
title: A whole off-network MCVideo UE
source: {document: 3GPP TS 24.281 with TS 24.581, version: Release 18}

notes:
  - The table has no rule of its own. It names the machines of one UE, for one group and one private peer, and says how they are joined.
  - Each kind of call has its own media session, and so its own transmission control on a channel of its own. Two calls of one kind share that channel, as they do when they choose the same ports.
  - Neither the group call nor the private call has a step that stops transmission control. By 7.2.2 of TS 24.581 it ends with the call, so here it stops when the media session is released.
  - No procedure of call control answers the report that T230 has expired, so the call goes on.
  - No normative step keeps a broadcast's listener from asking to transmit, or a UE from being in calls of several kinds. Nothing here does.
  - No world raises the type of the group call, as that search is too large, so emergency-preempts is not put to the test in them. The scenario emergency-denied breaks it.
  - A packet of a private call is both private_RTP and privateFloor_MEDIA. A host gives it as both, in that order. A check sends only the second.

includes:
  alert: mcvideo-emergency-alert
  group: mcvideo-group-call
  private: mcvideo-private-call
  broadcast: mcvideo-broadcast
  groupFloor: {table: mcvideo-transmission, channel: group}
  privateFloor: {table: mcvideo-transmission, channel: private}
  broadcastFloor: {table: mcvideo-transmission, channel: broadcast}

machines:
  ue:
    title: MCVideo UE
    parts: [alert, group, private, broadcast, groupFloor, privateFloor, broadcastFloor]
    connect:
      group_callType.inEmergency: alert.emergency
      group_call.start originating floor: ["tell groupFloor: originate"]
      group_call.start terminating floor: ["tell groupFloor: join group call"]
      group_call.restart terminating floor: ["tell groupFloor: release call", "tell groupFloor: join group call"]
      group_call.release media: ["tell groupFloor: release call"]
      groupFloor.inCall: group_call.state == S3
      groupFloor.privateCall: false
      groupFloor.broadcastCall: false
      groupFloor.emergencyCall: group_callType.current == EMERGENCY_GROUP_CALL
      groupFloor.perilCall: group_callType.current == IMMINENT_PERIL_GROUP_CALL

      private.start terminating floor: ["tell privateFloor: join private call"]
      private.release media: ["tell privateFloor: release call"]
      privateFloor.inCall: private.state == P4 || private.state == P3
      privateFloor.privateCall: true
      privateFloor.broadcastCall: false
      privateFloor.emergencyCall: false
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
      - all(u, ue, implies(u.broadcastFloor.permitted, u.broadcast.originating))
      - all(a, ue, all(b, ue, implies(a != b && a.broadcastFloor.permitted && b.broadcastFloor.permitted, a.broadcast.callID != b.broadcast.callID)))
  one-talker:
    meaning: No two UEs have permission to transmit in one group call, or in one private call.
    always:
      - all(a, ue, all(b, ue, implies(a != b && a.groupFloor.permitted && b.groupFloor.permitted, a.group_call.callID != b.group_call.callID)))
      - all(a, ue, all(b, ue, implies(a != b && a.privateFloor.permitted && b.privateFloor.permitted, a.private.callID != b.private.callID)))
  emergency-preempts:
    meaning: A user who has made the group call an emergency is granted on asking. No world here has an upgrade, so only a scenario tests this, and breaks it.
    always:
      - when: after receive groupFloor_REQUEST
        that: >-
          implies(old(groupFloor.state) == arbitration && groupFloor_REQUEST.emergency && group_callType.lastUser != self,
          did("send groupFloor_GRANTED"))
  one-microphone:
    meaning: A UE has permission to transmit in one call at a time.
    always: all(u, ue, pick(u.groupFloor.permitted, 1, 0) + pick(u.privateFloor.permitted, 1, 0) + pick(u.broadcastFloor.permitted, 1, 0) <= 1)
  broadcast-has-the-air:
    meaning: A UE that listens to a broadcast does not transmit in another call.
    always: all(u, ue, implies(u.broadcastFloor.state == has-no-permission, !(u.groupFloor.permitted || u.privateFloor.permitted)))
  call-id-cleared:
    meaning: A call machine in its start-stop state stores no call identifier.
    always:
      - all(u, ue, implies(u.broadcast.state == B1, !has(u.broadcast.callID)))
      - all(u, ue, implies(u.group_call.state == S1, !has(u.group_call.callID)))
      - all(u, ue, implies(u.private.state == P0, !has(u.private.callID)))
  idle-is-clean:
    meaning: Outside its call, the machine that controls who transmits is in Start-stop.
    always:
      - all(u, ue, u.broadcast.state == B2 || u.broadcastFloor.state == Start-stop)
      - all(u, ue, u.group_call.state == S3 || u.groupFloor.state == Start-stop)
      - all(u, ue, u.private.state == P4 || u.private.state == P3 || u.privateFloor.state == Start-stop)
  returns-to-idle:
    meaning: Once users and senders go quiet, every call has ended and nobody has a floor.
    eventually: >-
      all(u, ue, u.broadcast.state == B1 && u.group_call.state != S3 && u.private.state != P4 &&
      u.broadcastFloor.state == Start-stop && u.groupFloor.state == Start-stop && u.privateFloor.state == Start-stop)
    quiet: [user, expiry broadcast.TFB2, expiry group_call.TFG2]
  broadcast-is-heard:
    meaning: The media of a broadcast can be played at another UE.
    sometimes: {when: broadcastFloor.render media, that: broadcast.state == B2 && !broadcast.originating}
  calls-meet:
    meaning: A UE can be in a broadcast and in another call at once.
    sometimes: some(u, ue, u.broadcast.state == B2 && (u.group_call.state == S3 || u.private.state == P4))

worlds:
  broadcast:
    meaning: Either of two users may broadcast, and a listener never asks to transmit. Any timer may beat any message.
    in flight: 2
    actors:
      ue:
        count: 2
        inputs: {broadcast initiate: 1, broadcast release: any, broadcastFloor media: 1, broadcastFloor release: any}
        config: &settings {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true, mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true, mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true, mayAlert: true, mayCancel: true}
        values: &plain {may: [false], emergencyAsked: [false], perilAsked: [false], groupFloor.priority: [0], privateFloor.priority: [0], broadcastFloor.priority: [0], kind: [BASIC_GROUP_CALL], target: [EMERGENCY_GROUP_CALL], automatic: [true], mediaPossible: [true], secure: [false], offerHasKey: [false], hideReason: [false], lowestPriority: [0]}
    expect:
      call-id-cleared:
        reason: &call-id-cleared 9.4.2.4.7 and .8 enter B1 without clearing the identifier.
        by: [9.4.2.4.7, 9.4.2.4.8]
      returns-to-idle: &returns-to-idle No timer ends the originator's broadcast, as in mcvideo-broadcast.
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
    expect:
      call-id-cleared:
        reason: *call-id-cleared
        by: [9.4.2.4.7]
      returns-to-idle: *returns-to-idle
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
    expect:
      single-transmitter:
        reason: No timer ends the originator's broadcast, but T207 takes its floor, and the listener's request then goes unanswered.
        by: [7.2.3.7.6]
      call-id-cleared:
        reason: *call-id-cleared
        by: [9.4.2.4.7]
      returns-to-idle: *returns-to-idle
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
        reason: No normative step keeps a listener from asking. If nobody answers, it takes the floor (TS 24.581 7.2.3.7.6).
        by: [7.2.3.7.6]
      call-id-cleared:
        reason: *call-id-cleared
        by: [9.4.2.4.7]
      returns-to-idle: *returns-to-idle
  meeting:
    meaning: One user starts a group call of 1 s, and the other a broadcast, in either order and in time.
    long: true
    delay: 10ms
    timers: {TFB1: 2s}
    actors:
      caller:
        inputs: {group initiate: 1}
        config: &meeting-settings {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true, mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true, mayCall: true, mayAutomatic: true, mayManual: true, mayHideReason: true, mayAlert: true, mayCancel: true, group_call.maxDuration: 1s, emergencyDuration: 1s}
        values: *plain
      broadcaster:
        inputs: {broadcast initiate: 1}
        config: *settings
        values: *plain
    expect:
      broadcast-has-the-air:
        reason: No step gives a broadcast precedence over the other calls of a UE.
        by: [7.2.3.2.2, 7.2.3.2.9]
      returns-to-idle: *returns-to-idle
  meeting-own:
    meaning: One user starts a group call of 1 s and a broadcast, in either order and in time.
    long: true
    delay: 10ms
    timers: {TFB1: 2s}
    actors:
      caller:
        inputs: {group initiate: 1, broadcast initiate: 1}
        config: *meeting-settings
        values: *plain
      member:
        inputs: []
        config: *settings
        values: *plain
    expect:
      one-microphone:
        reason: No step of one kind of call looks at another, so a UE has the floor of each.
        by: [7.2.3.2.2]
      returns-to-idle: *returns-to-idle
