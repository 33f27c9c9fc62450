# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-group-call
title: MCPTT off-network group call
source: {document: 3GPP TS 24.379, version: V18.5.0, clause: "10.2"}

notes:
  - The table is model-transcribed from 10.2.2 and 10.2.3, faults included.
  - A UE runs one pair of machines for each group, and the pair gets only that group's messages.
  - A client that 10.2.3 calls idle is in S1, not in S6 or S7.
  - Both machines see every event, and each judges it by the values that it found.
  - Starting a running timer restarts it. Stopping or releasing what is not held does nothing.
  - The per-packet priority is stored as the call type that it belongs to.
  - The text gives no default for the three durations of the group's configuration, nor for any permission. Those here are ours.
  - The timers are from annex B.3.1, the counters from C.2.1, the layouts from 15.1 and the codes from 15.2.

types:
  CallType:
    BASIC_GROUP_CALL: 1
    BROADCAST_GROUP_CALL: 2
    EMERGENCY_GROUP_CALL: 3
    IMMINENT_PERIL_GROUP_CALL: 4
    PRIVATE_CALL: 5
    EMERGENCY_PRIVATE_CALL: 6

messages:
  PROBE:
    title: GROUP CALL PROBE
    header: "01"
    fields:
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
  ANNOUNCEMENT:
    title: GROUP CALL ANNOUNCEMENT
    header: "02"
    fields:
      callID: {type: ordered token, wire: V 2, title: Call identifier}
      callType: {type: CallType, wire: V 1, title: Call type}
      refresh: {type: duration, wire: V 2, unit: 1ms, title: Refresh interval}
      startTime: {type: time, wire: V 5, title: Call start time}
      lastChange: {type: time, wire: V 5, title: Last call type change time}
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
      sdp: {type: opaque, wire: LV-E, title: SDP}
      originator: {type: identity, wire: LV-E, title: Originating MCPTT user ID}
      lastUser: {type: identity, wire: LV-E, title: Last user to change call type}
      confirmMode: {type: bool, wire: T, id: 0x80, title: Confirm mode indication}
      probeResponse: {type: bool, wire: T, id: 0x81, title: Probe response}
  ACCEPT:
    title: GROUP CALL ACCEPT
    header: "03"
    fields:
      callID: {type: ordered token, wire: V 2, title: Call identifier}
      callType: {type: CallType, wire: V 1, title: Call type}
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
      senderID: {type: identity, wire: LV-E, title: Sending MCPTT user ID}
  EMERGENCY_END:
    title: GROUP CALL EMERGENCY END
    header: "04"
    fields: &end
      callID: {type: ordered token, wire: V 2, title: Call identifier}
      lastChange: {type: time, wire: V 5, title: Last call type change time}
      lastUser: {type: identity, wire: LV-E, title: Last user to change call type}
      groupID: {type: text, wire: LV-E, title: MCPTT group ID}
      originator: {type: identity, wire: LV-E, title: Originating MCPTT user ID}
  PERIL_END:
    title: GROUP CALL IMMINENT PERIL END
    header: "05"
    fields: *end

machines:
  call:
    title: Basic call control
    states:
      S1: start-stop
      S2: waiting for call announcement
      S3: part of ongoing call
      S4: pending user action without confirm indication
      S5: pending user action with confirm indication
      S6: ignoring incoming call announcements
      S7: waiting for call announcement after call release
    timers:
      TFG1: {purpose: wait for call announcement, default: 150ms, setting: OffNetwork/Timers/TFG1}
      TFG2: {purpose: call announcement, phrases: periodic announcement}
      TFG3: {purpose: call probe retransmission, default: 40ms, setting: OffNetwork/Timers/TFG3}
      TFG4: {purpose: waiting for the user, default: 30s, maximum: 60s, setting: OffNetwork/Timers/TFG4}
      TFG5: {purpose: not present incoming call announcements, default: 30s, setting: OffNetwork/Timers/TFG5}
      TFG6: {purpose: max duration}
    config:
      group: {type: text, title: the group that this machine serves, default: "sip:fire@example.org", phrases: group ID}
      ackRequired: {type: bool, title: the user must accept an incoming call, phrases: "[terminating] user acknowledgement is required ..."}
      maxDuration: {type: duration, title: how long a call may last, default: 10m, setting: OffNetwork/MaxDuration}
    stored:
      callID: {type: ordered token, title: call identifier}
      probeResponse: {type: bool, title: probe response value}
      refresh: {type: duration, title: refresh interval}
      sdp: {type: opaque, title: SDP body}
      originator: {type: identity, title: originating MCPTT user ID}
      groupID: {type: text, title: MCPTT group ID}
      startTime: {type: time, title: call start time}
    inputs:
      initiate:
        title: start or join the group's call
        phrases: initiate group call
        counted: true
        with:
          kind: {type: CallType, values: [BASIC_GROUP_CALL, EMERGENCY_GROUP_CALL, IMMINENT_PERIL_GROUP_CALL]}
      accept: {title: accept the incoming call, phrases: accept incoming group call}
      reject: {title: reject the incoming call, phrases: reject incoming group call}
      release: {title: leave the call, phrases: release group call}
    effects:
      establish media: {title: set up the media session, with: [sdp], phrases: establish media session based on stored SDP body of call}
      adjust media: {title: move the media session to another call's, with: [sdp], phrases: adjust media session based on stored SDP body of call}
      release media: {title: tear down the media session, phrases: release media session}
      start originating floor: {title: start floor control as the one who began the call, phrases: start floor control as originating floor participant}
      start terminating floor: {title: start floor control as one who joins, phrases: start floor control as terminating floor participant}
      restart terminating floor: {title: start floor control afresh as one who joins, phrases: restart floor control as terminating floor participant}
      stop floor: {title: stop floor control}
      notify acceptance: {title: tell the user that a member has accepted, phrases: inform user about call acceptance}
    terms:
      periodic: {clause: 10.2.2.4.1.1.1, is: refresh * 2/3 to refresh * 4/3}
      afterProbe: {clause: 10.2.2.4.1.1.2, is: 0s to 1s / 12}
      remaining: {clause: 10.2.2.4.1.2, is: maxDuration - (now - startTime)}
      refreshInterval: {is: 10s, title: a note in 10.2.2.4.3.1 fixes it, phrases: refresh interval value}
      servedElsewhere: {is: "false", title: another machine of the UE has this group's call, phrases: group ID IE matching group ID of call stored for other ...}
      pending: state == S4 || state == S5
      otherCall: ANNOUNCEMENT.originator != originator || ANNOUNCEMENT.callID != callID
      outranked: >-
        callType.current == BASIC_GROUP_CALL && (ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL || ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL)
        || callType.current == IMMINENT_PERIL_GROUP_CALL && ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL
        || callType.current == ANNOUNCEMENT.callType && ANNOUNCEMENT.startTime < startTime
        || callType.current == ANNOUNCEMENT.callType && ANNOUNCEMENT.startTime == startTime && ANNOUNCEMENT.callID < callID
    unhandled:
      receive: 10.2.2.4.7.1
      user: 10.2.2.4.7.2
      expiry: 10.2.2.4.7.3
    rules:
      - clause: 10.2.2.4.2.1
        title: user asks for a call
        in: S1
        upon: user initiate
        shall:
          - 1) store groupID = group
          - 2) create callType
          - 3) generate PROBE:
              - a) set groupID = groupID
          - 4) send PROBE
          - 5) start TFG3
          - 6) start TFG1
          - 7) enter S2

      - clause: 10.2.2.4.2.2
        title: the probe is repeated
        in: S2
        upon: expiry TFG3
        shall:
          - 1) generate PROBE:
              - a) set groupID = groupID
          - 2) send PROBE
          - 3) start TFG3
          - 4) remain

      - clause: 10.2.2.4.2.3
        title: a member is probed
        in: S3
        upon: receive PROBE
        if: PROBE.groupID == groupID
        shall:
          - 1) if !probeResponse:
              - a) stop TFG2
              - b) start TFG2 for afterProbe
              - c) store probeResponse = true
          - 2) remain

      - clause: 10.2.2.4.3.1
        title: nobody answers the probe
        in: S2
        upon: expiry TFG1
        shall:
          - 1) stop TFG3
          - 2) make sdp
          - 3) draw callID
          - 4) store refresh = refreshInterval
          - 5) store originator = self
          - 6) store startTime = now
          - 7) generate ANNOUNCEMENT:
              - a) set callID = callID
              - b) set callType = callType.current
              - c) set refresh = refresh
              - d) set sdp = sdp
              - e) set originator = originator
              - f) set groupID = groupID
              - g) set startTime = startTime
              - h) set lastChange = callType.lastChange
              - i) set lastUser = callType.lastUser
              - j) may ask to confirm: [set confirmMode = true]
          - 8) send ANNOUNCEMENT
          - 9) establish media
          - 10) start originating floor
          - 11) start TFG6 for remaining
          - 12) start TFG2 for periodic
          - 13) enter S3

      - clause: 10.2.2.4.3.2
        title: the probe finds a call
        in: S2
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == groupID
        shall:
          - 1) stop TFG3
          - 2) stop TFG1
          - 3) store sdp = ANNOUNCEMENT.sdp
          - 4) store callID = ANNOUNCEMENT.callID
          - 5) store originator = ANNOUNCEMENT.originator
          - 6) store refresh = ANNOUNCEMENT.refresh
          - 7) store startTime = ANNOUNCEMENT.startTime
          - 8) establish media
          - 9) start terminating floor
          - 10) start TFG6 for remaining
          - 11) start TFG2 for periodic
          - 12) enter S3

      - clause: 10.2.2.4.3.3
        title: a call is announced to an idle UE
        note: No other machine of the UE serves this group, so the condition on the group ID is always met.
        in: S1
        upon: receive ANNOUNCEMENT
        shall:
          - 1) store sdp = ANNOUNCEMENT.sdp
          - 2) store callID = ANNOUNCEMENT.callID
          - 3) store originator = ANNOUNCEMENT.originator
          - 4) store refresh = ANNOUNCEMENT.refresh
          - 5) store groupID = ANNOUNCEMENT.groupID
          - 6) store startTime = ANNOUNCEMENT.startTime
          - 7) create callType
          - 8) if ackRequired:
              - a) start TFG4
              - b) if has(ANNOUNCEMENT.confirmMode): [enter S5]
              - c) else: [enter S4]
          - 9) else:
              - a) establish media
              - b) start terminating floor
              - c) if has(ANNOUNCEMENT.confirmMode):
                  - i) generate ACCEPT:
                      - A) set callID = callID
                      - B) set senderID = self
                      - C) set callType = callType.current
                      - D) set groupID = groupID
                  - ii) send ACCEPT
              - d) start TFG6 for remaining
              - e) start TFG2 for periodic
              - f) enter S3

      - clause: 10.2.2.4.3.4
        title: user accepts, and confirms
        in: S5
        upon: user accept
        shall:
          - 1) establish media
          - 2) start terminating floor
          - 3) generate ACCEPT:
              - a) set callID = callID
              - b) set senderID = self
              - c) set callType = callType.current
              - d) set groupID = groupID
          - 4) send ACCEPT
          - 5) stop TFG4
          - 6) start TFG6 for remaining
          - 7) start TFG2 for periodic
          - 8) enter S3

      - clause: 10.2.2.4.3.5
        title: user accepts
        in: S4
        upon: user accept
        shall:
          - 1) establish media
          - 2) start terminating floor
          - 3) stop TFG4
          - 4) start TFG6 for remaining
          - 5) start TFG2 for periodic
          - 6) enter S3

      - clause: 10.2.2.4.3.6
        title: a member confirms
        in: S3
        upon: receive ACCEPT
        if: ACCEPT.groupID == groupID
        shall:
          - 1) may notify acceptance
          - 2) remain

      - clause: 10.2.2.4.3.7
        title: user rejects the call
        in: [S5, S4]
        upon: user reject
        shall:
          - 1) stop TFG4
          - 2) start TFG5
          - 3) enter S6

      - clause: 10.2.2.4.3.8
        title: user does not answer
        in: [S5, S4]
        upon: expiry TFG4
        shall:
          - 1) start TFG5
          - 2) enter S6

      - clause: 10.2.2.4.4.1
        title: this UE announces the call
        in: S3
        upon: expiry TFG2
        shall:
          - 1) generate ANNOUNCEMENT:
              - a) set callID = callID
              - b) set callType = callType.current
              - c) set refresh = refresh
              - d) set sdp = sdp
              - e) set originator = originator
              - f) set groupID = groupID
              - g) set lastChange = callType.lastChange
              - h) set lastUser = callType.lastUser
              - i) set startTime = startTime
              - j) if probeResponse: [set probeResponse = true]
          - 2) send ANNOUNCEMENT
          - 3) if probeResponse: [store probeResponse = false]
          - 4) start TFG2 for periodic
          - 5) remain

      - clause: 10.2.2.4.4.2
        title: another member announces the call
        in: S3
        upon: receive ANNOUNCEMENT
        if: >-
          ANNOUNCEMENT.groupID == groupID && ANNOUNCEMENT.startTime == startTime
          && ANNOUNCEMENT.lastChange == callType.lastChange && ANNOUNCEMENT.lastUser == callType.lastUser
          && ANNOUNCEMENT.callID == callID && ANNOUNCEMENT.callType == callType.current
          && (probeResponse && has(ANNOUNCEMENT.probeResponse) || !probeResponse)
        shall:
          - 1) stop TFG2
          - 2) start TFG2 for periodic
          - 3) if probeResponse: [store probeResponse = false]
          - 4) remain

      - clause: 10.2.2.4.5.1
        title: user leaves the call
        in: [S3, S5, S4]
        upon: user release
        shall:
          - 1) release media
          - 2) stop floor
          - 3) stop TFG4
          - 4) stop TFG2
          - 5) start TFG5
          - 6) stop TFG6
          - 7) enter S6

      - clause: 10.2.2.4.5.2
        title: an ignored call is announced
        in: S6
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == groupID
        shall:
          - 1) store sdp = ANNOUNCEMENT.sdp
          - 2) store callID = ANNOUNCEMENT.callID
          - 3) store originator = ANNOUNCEMENT.originator
          - 4) store refresh = ANNOUNCEMENT.refresh
          - 5) store startTime = ANNOUNCEMENT.startTime
          - 6) stop TFG5
          - 7) start TFG5
          - 8) remain

      - clause: 10.2.2.4.5.3
        title: user rejoins an ignored call
        in: S6
        upon: user initiate
        if: group == groupID
        shall:
          - 1) stop TFG5
          - 2) establish media
          - 3) start terminating floor
          - 4) start TFG6 for remaining
          - 5) start TFG2 for periodic
          - 6) enter S3

      - clause: 10.2.2.4.5.4
        title: an ignored call falls silent
        in: S6
        upon: expiry TFG5
        shall:
          - 1) clear sdp
          - 2) clear callID
          - 3) clear originator
          - 4) clear refresh
          - 5) clear groupID
          - 6) clear startTime
          - 7) destroy callType
          - 8) enter S1

      - clause: 10.2.2.4.5.5
        title: user gives up while probing
        in: S2
        upon: user release
        shall:
          - 1) stop TFG3
          - 2) enter S7

      - clause: 10.2.2.4.5.6
        title: user asks again
        in: S7
        upon: user initiate
        if: group == groupID
        shall:
          - 1) stop TFG1
          - 2) generate PROBE:
              - a) set groupID = groupID
          - 3) send PROBE
          - 4) start TFG3
          - 5) start TFG1
          - 6) enter S2

      - clause: 10.2.2.4.5.7
        title: a call is found after the user gave up
        in: S7
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == groupID
        shall:
          - 1) store sdp = ANNOUNCEMENT.sdp
          - 2) store callID = ANNOUNCEMENT.callID
          - 3) store originator = ANNOUNCEMENT.originator
          - 4) store refresh = ANNOUNCEMENT.refresh
          - 5) store startTime = ANNOUNCEMENT.startTime
          - 6) stop TFG1
          - 7) start TFG5
          - 8) enter S6

      - clause: 10.2.2.4.5.8
        title: no call is found after the user gave up
        in: S7
        upon: expiry TFG1
        shall:
          - 1) clear groupID
          - 2) destroy callType
          - 3) enter S1

      - clause: 10.2.2.4.5.9
        title: the call reaches its maximum duration
        in: S3
        upon: expiry TFG6
        shall:
          - 1) release media
          - 2) stop floor
          - 3) stop TFG2
          - 4) start TFG5
          - 5) enter S6

      - clause: 10.2.2.4.6.1
        title: this call gives way to another
        in: S3
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == groupID && otherCall && outranked
        shall:
          - 1) store sdp = ANNOUNCEMENT.sdp
          - 2) store callID = ANNOUNCEMENT.callID
          - 3) store originator = ANNOUNCEMENT.originator
          - 4) store refresh = ANNOUNCEMENT.refresh
          - 5) store startTime = ANNOUNCEMENT.startTime
          - 6) adjust media
          - restart terminating floor
          - 7) stop TFG6
          - 8) start TFG6 for remaining
          - 9) stop TFG2
          - 10) start TFG2 for periodic
          - 11) remain

  callType:
    title: Call type control
    states:
      T0: waiting for call to establish
      T1: in-progress emergency group call
      T2: in-progress basic group call
      T3: {title: in-progress imminent peril group call, phrases: in-progress imminent peril call}
    timers:
      TFG11: {purpose: emergency end retransmission, default: 1s, setting: OffNetwork/Timers/TFG11}
      TFG12: {purpose: imminent peril end retransmission, default: 1s, setting: OffNetwork/Timers/TFG12}
      TFG13: {purpose: implicit downgrade emergency}
      TFG14: {purpose: implicit downgrade imminent peril}
    counters:
      CFG11: {purpose: emergency end retransmission, limit: 5, setting: OffNetwork/Counters/CFG11}
      CFG12: {purpose: imminent peril end retransmission, limit: 5, setting: OffNetwork/Counters/CFG12}
    config:
      emergencyAllowed: {type: bool, default: true, title: the group has emergency calls, setting: Common/AllowedEmergencyCall}
      perilAllowed: {type: bool, default: true, title: the group has imminent peril calls, setting: Common/AllowedImminentPerilCall}
      mayCallEmergency: {type: bool, default: true, title: the user may start an emergency call, setting: Common/MCPTTGroupCall/EmergencyCall/Enabled}
      mayCallPeril: {type: bool, default: true, title: the user may start an imminent peril call, setting: Common/MCPTTGroupCall/ImminentPerilCall/Authorised}
      mayRaiseEmergency: {type: bool, default: true, title: the user may upgrade to emergency, setting: OffNetwork/EmergencyCallChange}
      mayRaisePeril: {type: bool, default: true, title: the user may upgrade to imminent peril, setting: OffNetwork/ImminentPerilCallChange}
      mayEndEmergency: {type: bool, default: true, title: the user may end another's emergency, setting: Common/MCPTTGroupCall/EmergencyCall/CancelMCPTTGroup}
      mayEndPeril: {type: bool, default: true, title: the user may end another's imminent peril, setting: Common/MCPTTGroupCall/ImminentPerilCall/Cancel}
      emergencyDuration: {type: duration, default: 3m, title: how long an emergency lasts, setting: OffNetwork/EmergencyCallCancel}
      perilDuration: {type: duration, default: 3m, title: how long an imminent peril lasts, setting: OffNetwork/ImminentPerilCallCancel}
    stored:
      current: {type: CallType, title: current call type}
      priority: {type: CallType, title: current ProSe per-packet priority}
      lastChange: {type: time, title: last call type change time}
      lastUser: {type: identity, title: last user to change call type}
    inputs:
      initiate: {}
      accept: {}
      reject: {}
      release: {}
      upgrade:
        title: raise the call's type
        phrases: upgrade call
        with:
          target: {type: CallType, values: [EMERGENCY_GROUP_CALL, IMMINENT_PERIL_GROUP_CALL], phrases: CallType}
      downgrade: {title: make the call a basic one again, phrases: downgrade (EMERGENCY|IMMINENT PERIL) GROUP CALL}
    questions:
      inEmergency: {type: bool, title: the user's emergency alert is on, phrases: stored emergency state ...}
    terms:
      emergencyLeft: {clause: 10.2.3.4.1.1, is: emergencyDuration - (now - lastChange)}
      perilLeft: {clause: 10.2.3.4.1.2, is: perilDuration - (now - lastChange)}
      basicPriority: {is: BASIC_GROUP_CALL, phrases: value corresponding to off-network basic group call}
      emergencyPriority: {is: EMERGENCY_GROUP_CALL, phrases: value corresponding to off-network emergency group call}
      perilPriority: {is: IMMINENT_PERIL_GROUP_CALL, phrases: value corresponding to off-network imminent peril group call}
      wantsEmergency: {is: user.kind == EMERGENCY_GROUP_CALL, phrases: user initiates emergency call}
      wantsPeril: {is: user.kind == IMMINENT_PERIL_GROUP_CALL, phrases: user initiates imminent peril group call}
      probing: {is: call.state == S2, phrases: as response to GROUP CALL PROBE message}
      idle: {is: call.state == S1, phrases: by idle client}
      starting: pick(upon("user accept"), call.pending, probing)
      upgrader: {is: lastUser == self, phrases: "user who upgraded [group] call"}
    unhandled:
      receive: 10.2.3.4.12.1
      user: 10.2.3.4.12.2
      expiry: 10.2.3.4.12.3
    rules:
      - clause: 10.2.3.4.2
        title: user asks for a call
        readings:
          adds if call.state == S1 || call.state == S6 || call.state == S7: >-
            The rule applies wherever basic call control acts on the request. That includes S6, where no probe goes out:
            a user who rejoins would otherwise announce a call with no type.
        in: T0
        upon: user initiate
        if: call.state == S1 || call.state == S6 || call.state == S7
        shall:
          - 1) if inEmergency && emergencyAllowed:
              - a) store current = EMERGENCY_GROUP_CALL
              - b) store priority = emergencyPriority
          - 2) if !inEmergency:
              - a) if wantsEmergency && mayCallEmergency && emergencyAllowed:
                  - i) store current = EMERGENCY_GROUP_CALL
                  - ii) store priority = emergencyPriority
              - b) if wantsPeril && mayCallPeril && perilAllowed:
                  - i) store current = IMMINENT_PERIL_GROUP_CALL
                  - ii) store priority = perilPriority
              - c) if !wantsEmergency && !wantsPeril:
                  - i) store current = BASIC_GROUP_CALL
                  - ii) store priority = basicPriority
          - 3) store lastChange = now
          - 4) store lastUser = self
          - 5) remain

      - clause: 10.2.3.4.3
        title: the probe finds a call
        note: Any announcement that ends the probing counts as the answer to it, as in 10.2.2.4.3.2.
        in: T0
        upon: receive ANNOUNCEMENT
        if: probing
        shall:
          - 1) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL:
              - a) store current = EMERGENCY_GROUP_CALL
              - b) store priority = emergencyPriority
              - c) store lastChange = ANNOUNCEMENT.lastChange
              - d) store lastUser = ANNOUNCEMENT.lastUser
              - e) start TFG13 for emergencyLeft
              - f) enter T1
          - 2) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL && current != EMERGENCY_GROUP_CALL:
              - a) store current = IMMINENT_PERIL_GROUP_CALL
              - b) store priority = perilPriority
              - c) store lastChange = ANNOUNCEMENT.lastChange
              - d) store lastUser = ANNOUNCEMENT.lastUser
              - e) start TFG14 for perilLeft
              - f) enter T3
          - 3) if ANNOUNCEMENT.callType == BASIC_GROUP_CALL && current == BASIC_GROUP_CALL:
              - a) store lastChange = ANNOUNCEMENT.lastChange
              - b) store lastUser = ANNOUNCEMENT.lastUser
              - c) enter T2

      - clause: 10.2.3.4.4
        title: a call arrives that the user must accept
        in: T0
        upon: receive ANNOUNCEMENT
        if: idle && call.ackRequired
        shall:
          - 1) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL:
              - a) store current = EMERGENCY_GROUP_CALL
              - b) store priority = emergencyPriority
          - 2) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL:
              - a) store current = IMMINENT_PERIL_GROUP_CALL
              - b) store priority = perilPriority
          - 3) if ANNOUNCEMENT.callType == BASIC_GROUP_CALL:
              - a) store current = BASIC_GROUP_CALL
              - b) store priority = basicPriority
          - 4) store lastChange = ANNOUNCEMENT.lastChange
          - 5) store lastUser = ANNOUNCEMENT.lastUser
          - 6) remain

      - clause: 10.2.3.4.5
        title: a call arrives that the UE joins at once
        in: T0
        upon: receive ANNOUNCEMENT
        if: idle && !call.ackRequired
        shall:
          - 1) store lastChange = ANNOUNCEMENT.lastChange
          - 2) store lastUser = ANNOUNCEMENT.lastUser
          - 3) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL:
              - a) store current = EMERGENCY_GROUP_CALL
              - b) store priority = emergencyPriority
              - c) start TFG13 for emergencyLeft
              - d) enter T1
          - 4) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL:
              - a) store current = IMMINENT_PERIL_GROUP_CALL
              - b) store priority = perilPriority
              - c) start TFG14 for perilLeft
              - d) enter T3
          - 5) if ANNOUNCEMENT.callType == BASIC_GROUP_CALL:
              - a) store current = BASIC_GROUP_CALL
              - b) store priority = basicPriority
              - c) enter T2

      - clause: 10.2.3.4.6
        title: the call starts
        readings:
          adds if starting: There is a call to accept only in S4 and S5, and TFG1 sends an announcement only in S2.
        in: T0
        upon: [user accept, expiry call.TFG1]
        if: (!upon("user accept") || call.ackRequired) && starting
        shall:
          - 1) if current == EMERGENCY_GROUP_CALL:
              - a) start TFG13 for emergencyLeft
              - b) enter T1
          - 2) if current == IMMINENT_PERIL_GROUP_CALL:
              - a) start TFG14 for perilLeft
              - b) enter T3
          - 3) if current == BASIC_GROUP_CALL:
              - a) enter T2

      - clause: 10.2.3.4.7.1
        title: user upgrades the call
        in: [T2, T3]
        upon: user upgrade
        if: user.target == EMERGENCY_GROUP_CALL || state == T2 && user.target == IMMINENT_PERIL_GROUP_CALL
        shall:
          - 1) if user.target == EMERGENCY_GROUP_CALL && mayRaiseEmergency:
              - a) store current = EMERGENCY_GROUP_CALL
              - b) store priority = emergencyPriority
              - c) store lastChange = now
              - d) store lastUser = self
              - e) start TFG13 for emergencyLeft
              - f) stop TFG11
              - g) stop TFG14
              - h) enter T1
          - 2) if user.target == IMMINENT_PERIL_GROUP_CALL && mayRaisePeril:
              - a) store current = IMMINENT_PERIL_GROUP_CALL
              - b) store priority = perilPriority
              - c) store lastChange = now
              - d) store lastUser = self
              - e) start TFG14 for perilLeft
              - f) stop TFG12
              - g) enter T3
          - 3) generate ANNOUNCEMENT:
              - a) set callID = call.callID
              - b) set callType = current
              - c) set refresh = call.refresh
              - d) set sdp = call.sdp
              - e) set originator = call.originator
              - f) set groupID = call.groupID
              - g) set startTime = call.startTime
              - h) set lastChange = lastChange
              - i) set lastUser = lastUser
          - 4) send ANNOUNCEMENT

      - clause: 10.2.3.4.7.2
        title: a member announces the call's type
        in: [T1, T2, T3]
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == call.groupID && ANNOUNCEMENT.callID == call.callID
        shall:
          - 1) if lastUser == ANNOUNCEMENT.lastUser && lastChange < ANNOUNCEMENT.lastChange:
              - a) store lastChange = ANNOUNCEMENT.lastChange
              - b) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL && current != EMERGENCY_GROUP_CALL:
                  - i) store current = EMERGENCY_GROUP_CALL
                  - ii) store priority = emergencyPriority
                  - iii) stop TFG14
                  - iv) start TFG13 for emergencyLeft
                  - v) enter T1
              - c) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL && current != IMMINENT_PERIL_GROUP_CALL:
                  - i) store current = IMMINENT_PERIL_GROUP_CALL
                  - ii) store priority = perilPriority
                  - iii) stop TFG13
                  - iv) start TFG14 for perilLeft
                  - v) enter T3
              - d) if ANNOUNCEMENT.callType == BASIC_GROUP_CALL && current != BASIC_GROUP_CALL:
                  - i) store current = BASIC_GROUP_CALL
                  - ii) store priority = basicPriority
                  - iii) stop TFG13
                  - iv) stop TFG14
                  - v) enter T2
          - 2) if lastUser != ANNOUNCEMENT.lastUser:
              - a) if current == ANNOUNCEMENT.callType && lastChange < ANNOUNCEMENT.lastChange:
                  - i) store lastChange = ANNOUNCEMENT.lastChange
                  - ii) store lastUser = ANNOUNCEMENT.lastUser
              - b) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL && current != EMERGENCY_GROUP_CALL:
                  - i) store lastChange = ANNOUNCEMENT.lastChange
                  - ii) store lastUser = ANNOUNCEMENT.lastUser
                  - iii) store current = EMERGENCY_GROUP_CALL
                  - iv) store priority = emergencyPriority
                  - v) stop TFG14
                  - vi) start TFG13 for emergencyLeft
                  - vii) enter T1
              - c) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL && current == BASIC_GROUP_CALL:
                  - i) store lastChange = ANNOUNCEMENT.lastChange
                  - ii) store lastUser = ANNOUNCEMENT.lastUser
                  - iii) store current = IMMINENT_PERIL_GROUP_CALL
                  - iv) store priority = perilPriority
                  - v) start TFG14 for perilLeft
                  - vi) enter T3
              - d) if ANNOUNCEMENT.callType == BASIC_GROUP_CALL && current != BASIC_GROUP_CALL:
                  - i) store current = BASIC_GROUP_CALL
                  - ii) store priority = basicPriority
                  - iii) stop TFG13
                  - iv) stop TFG14
                  - v) enter T2

      - clause: 10.2.3.4.8.1
        title: user ends the emergency
        note: The user who upgraded the call is the last one to have changed its type.
        in: T1
        upon: user downgrade
        if: upgrader || mayEndEmergency
        shall:
          - 1) store current = BASIC_GROUP_CALL
          - 2) store priority = basicPriority
          - 3) store lastChange = now
          - 4) store lastUser = self
          - 5) generate EMERGENCY_END:
              - a) set callID = call.callID
              - b) set originator = call.originator
              - c) set groupID = call.groupID
              - d) set lastChange = lastChange
              - e) set lastUser = lastUser
          - 6) send EMERGENCY_END
          - 7) stop TFG13
          - 8) store CFG11 = 1
          - 9) start TFG11
          - 10) enter T2

      - clause: 10.2.3.4.8.2
        title: the end of the emergency is repeated
        in: T2
        upon: expiry TFG11
        shall:
          - 1) generate EMERGENCY_END:
              - a) set callID = call.callID
              - b) set originator = call.originator
              - c) set groupID = call.groupID
              - d) set lastChange = lastChange
              - e) set lastUser = lastUser
          - 2) send EMERGENCY_END
          - 3) increment CFG11
          - 4) if CFG11 < CFG11Limit: [start TFG11]
          - 5) remain

      - clause: 10.2.3.4.8.3
        title: a member ends the emergency
        in: T1
        upon: receive EMERGENCY_END
        shall:
          - 1) store lastChange = EMERGENCY_END.lastChange
          - 2) store lastUser = EMERGENCY_END.lastUser
          - 3) store current = BASIC_GROUP_CALL
          - 4) store priority = basicPriority
          - 5) stop TFG13
          - 6) enter T2

      - clause: 10.2.3.4.8.4
        title: user ends the imminent peril
        note: The user who upgraded the call is the last one to have changed its type.
        in: T3
        upon: user downgrade
        if: upgrader || mayEndPeril
        shall:
          - 1) store current = BASIC_GROUP_CALL
          - 2) store priority = basicPriority
          - 3) store lastChange = now
          - 4) store lastUser = self
          - 5) generate PERIL_END:
              - a) set callID = call.callID
              - b) set originator = call.originator
              - c) set groupID = call.groupID
              - d) set lastChange = lastChange
              - e) set lastUser = lastUser
          - 6) send PERIL_END
          - 7) stop TFG14
          - 8) store CFG12 = 1
          - 9) start TFG12
          - 10) enter T2

      - clause: 10.2.3.4.8.5
        title: the end of the imminent peril is repeated
        in: T2
        upon: expiry TFG12
        shall:
          - 1) generate PERIL_END:
              - a) set callID = call.callID
              - b) set originator = call.originator
              - c) set groupID = call.groupID
              - d) set lastChange = lastChange
              - e) set lastUser = lastUser
          - 2) send PERIL_END
          - 3) increment CFG12
          - 4) if CFG12 < CFG12Limit: [start TFG12]
          - 5) remain

      - clause: 10.2.3.4.8.6
        title: a member ends the imminent peril
        in: T3
        upon: receive PERIL_END
        shall:
          - 1) store lastChange = PERIL_END.lastChange
          - 2) store lastUser = PERIL_END.lastUser
          - 3) store current = BASIC_GROUP_CALL
          - 4) store priority = basicPriority
          - 5) stop TFG14
          - 6) enter T2

      - clause: 10.2.3.4.8.8
        title: the emergency runs out
        in: T1
        upon: expiry TFG13
        shall:
          - 1) store lastChange = now
          - 2) store lastUser = call.originator
          - 3) store current = BASIC_GROUP_CALL
          - 4) store priority = basicPriority
          - 5) enter T2

      - clause: 10.2.3.4.8.9
        title: the imminent peril runs out
        in: T3
        upon: expiry TFG14
        shall:
          - 1) store lastChange = now
          - 2) store lastUser = call.originator
          - 3) store current = BASIC_GROUP_CALL
          - 4) store priority = basicPriority
          - 5) enter T2

      - clause: 10.2.3.4.9
        title: this call gives way to another
        prevails: 10.2.3.4.7.2 applies too if two calls have drawn one identifier. Basic call control merges them, so this machine follows it.
        in: [T1, T2, T3]
        upon: receive ANNOUNCEMENT
        if: ANNOUNCEMENT.groupID == call.groupID && call.otherCall && call.outranked
        shall:
          - 1) store lastChange = ANNOUNCEMENT.lastChange
          - 2) store lastUser = ANNOUNCEMENT.lastUser
          - 3) store current = ANNOUNCEMENT.callType
          - 4) if ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL:
              - a) store priority = emergencyPriority
              - b) stop TFG14
              - c) if !running(TFG13): [start TFG13 for emergencyLeft]
              - d) enter T1
          - 5) if ANNOUNCEMENT.callType == IMMINENT_PERIL_GROUP_CALL:
              - a) store priority = perilPriority
              - b) if !running(TFG14): [start TFG14 for perilLeft]
              - c) enter T3

      - clause: 10.2.3.4.10
        title: user leaves the call
        note: The opening joins its states and its trigger with "or". Both are needed.
        in: [T1, T2, T3]
        upon: user release
        shall:
          - 1) clear current
          - 2) clear priority
          - 3) clear lastChange
          - 4) clear lastUser
          - 5) enter T0

      - clause: 10.2.3.4.11
        title: user gives up or rejects the call
        readings:
          adds if upon("user release") || call.pending: There is a call to reject only in S4 and S5.
        in: T0
        upon: [user release, user reject]
        if: upon("user release") || call.pending
        shall:
          - 1) clear current
          - 2) clear priority
          - 3) clear lastChange
          - 4) clear lastUser
          - 5) remain

  ue:
    title: Group call
    parts: [call, callType]

observers:
  media:
    of: call
    title: a media session exists
    type: bool
    updates:
      - {when: establish media, do: store media = true}
      - {when: release media, do: clear media}
  floor:
    of: call
    title: floor control runs
    type: bool
    updates:
      - {when: start originating floor, do: store floor = true}
      - {when: start terminating floor, do: store floor = true}
      - {when: stop floor, do: clear floor}
  willing:
    of: call
    title: the user has asked for the call or accepted it, and has not left it
    type: bool
    updates:
      - {when: user initiate, if: state == S1 || state == S6 || state == S7, do: store willing = true}
      - {when: user accept, if: pending, do: store willing = true}
      - {when: enter S6, do: clear willing}
      - {when: enter S7, do: clear willing}
  answering:
    of: call
    title: TFG2 runs with the short duration that answers a probe
    type: bool
    updates:
      - {when: stop TFG2, do: clear answering}
      - {when: expiry TFG2, do: clear answering}
      - {when: after receive PROBE, if: did("start TFG2"), do: store answering = true}
  ranOut:
    of: callType
    title: a priority has run out here, which the others are not told and learn from their own timers
    type: bool
    updates:
      - {when: expiry TFG13, do: store ranOut = true}
      - {when: expiry TFG14, do: store ranOut = true}

properties:
  calls-merge:
    meaning: Once users and losses stop, all who are in a call of the group are in the same one, without waiting for a call to run out.
    eventually: all(a, ue, all(b, ue, implies(a.call.state == S3 && b.call.state == S3, a.callID == b.callID && a.originator == b.originator)))
    quiet: &settling [user, loss, expiry TFG6, expiry TFG13, expiry TFG14]
  call-type-agreed:
    meaning: Once users and losses stop, the members of a call agree on its type, without waiting for a timer to downgrade it.
    eventually: all(a, ue, all(b, ue, implies(a.call.state == S3 && b.call.state == S3 && !a.ranOut && !b.ranOut, a.current == b.current)))
    quiet: *settling
  emergency-is-kept:
    meaning: An announcement that is older than an emergency or an imminent peril does not end it.
    always:
      - of: callType
        when: after receive ANNOUNCEMENT
        that: implies(call.state == S3 && state == T2 && (old(state) == T1 || old(state) == T3), ANNOUNCEMENT.lastChange >= old(lastChange))
  call-type-is-controlled:
    meaning: Whoever is in a call has call type control in progress, and so can follow and change the call's type.
    always: all(u, ue, implies(u.call.state == S3, u.callType.state != T0))
  priority-runs-out:
    meaning: An emergency or an imminent peril has the timer running that ends it.
    always: all(u, ue, implies(u.callType.state == T1, u.running(TFG13)) && implies(u.callType.state == T3, u.running(TFG14)))
  probe-is-answered:
    meaning: A member that hears a probe is about to announce the call.
    always:
      - {of: call, when: after receive PROBE, that: 'implies(state == S3, answering || did("start TFG2"))'}
  no-media-without-consent:
    meaning: Media is set up only for a user who asked for the call, accepted it, or is configured to need no asking.
    always:
      - {of: call, when: establish media, that: "willing || !ackRequired && state == S1"}
  only-members-announce:
    meaning: A UE that is out of a call does not announce it.
    always:
      - {of: ue, when: send ANNOUNCEMENT, that: call.state == S2 || call.state == S3}
  call-id-cleared:
    meaning: A UE in S1 stores no call identifier.
    always: all(u, ue, implies(u.call.state == S1, !has(u.callID)))
  idle-is-clean:
    meaning: A UE in S1 has no running timer, no media session, no floor control and no call type control.
    always:
      - all(u, ue, implies(u.call.state == S1, !u.running(TFG1) && !u.running(TFG2) && !u.running(TFG3) && !u.running(TFG4) && !u.running(TFG5) && !u.running(TFG6)))
      - all(u, ue, implies(u.call.state == S1, !u.media && !u.floor && !u.exists(callType)))
  never-stranded:
    meaning: A UE outside S1 has a timer running that leads it on.
    always:
      - all(u, ue, implies(u.call.state == S2 || u.call.state == S7, u.running(TFG1)))
      - all(u, ue, implies(u.call.state == S3, u.running(TFG6)))
      - all(u, ue, implies(u.call.state == S4 || u.call.state == S5, u.running(TFG4)))
      - all(u, ue, implies(u.call.state == S6, u.running(TFG5)))
  returns-to-idle:
    meaning: Once users and announcements go quiet, every UE is back in S1.
    eventually: all(u, ue, u.call.state == S1)
    quiet: [user, expiry TFG2]
  call-is-shared:
    meaning: Two UEs can be in one call, with media and floor control.
    sometimes: some(a, ue, some(b, ue, a != b && a.media && a.floor && b.media && b.floor && a.callID == b.callID))
  # The rest say what the procedures are for, so that a mutant of the rules cannot pass unnoticed.
  media-follows-state:
    meaning: Media exists exactly in S3, and floor control runs there, and nowhere else.
    always:
      - all(u, ue, u.media == (u.call.state == S3))
      - all(u, ue, u.floor == (u.call.state == S3))
      - {of: call, when: start originating floor, that: originator == self}
  timers-follow-state:
    meaning: The timers that probe, announce and ignore run exactly in their states.
    always:
      - all(u, ue, u.running(TFG1) == (u.call.state == S2 || u.call.state == S7) && u.running(TFG3) == (u.call.state == S2))
      - all(u, ue, u.running(TFG2) == (u.call.state == S3) && u.running(TFG5) == (u.call.state == S6))
  no-stale-timer:
    meaning: No timer outlives the wait, the call or the priority that it belongs to.
    always:
      - all(u, ue, implies(u.running(TFG4), u.call.state == S4 || u.call.state == S5) && implies(u.running(TFG6), u.call.state == S3))
      - all(u, ue, implies(u.callType.state == T2 || u.callType.state == T3, !u.running(TFG13)))
      - all(u, ue, implies(u.callType.state == T2 || u.callType.state == T1, !u.running(TFG14)))
  type-follows-state:
    meaning: The stored type and priority are those of the call type control's state.
    always:
      - all(u, ue, u.priority == u.current || !has(u.priority) && !has(u.current))
      - all(u, ue, implies(u.callType.state == T1, u.current == EMERGENCY_GROUP_CALL) && implies(u.callType.state == T3, u.current == IMMINENT_PERIL_GROUP_CALL))
      - all(u, ue, implies(u.callType.state == T2, u.current == BASIC_GROUP_CALL))
      - all(u, ue, implies(u.callType.state != T0, has(u.lastChange) && has(u.lastUser)))
  call-has-a-type:
    meaning: Every announcement has the call type that its layout requires.
    always:
      - {of: ue, when: send ANNOUNCEMENT, that: has(ANNOUNCEMENT.callType)}
  call-is-described:
    meaning: What a UE stores of a call, and what it sends, describe one call completely.
    always:
      - all(u, ue, implies(u.call.state != S1, u.groupID == u.group && u.exists(callType)))
      - >-
        all(u, ue, pick(u.call.state == S1 || u.call.state == S2 || u.call.state == S7,
        !has(u.sdp) && !has(u.originator) && !has(u.startTime) && u.refresh == 0s,
        has(u.callID) && has(u.startTime) && u.refresh == 10s && author(u.sdp) == u.originator))
      - {of: ue, when: send PROBE, that: PROBE.groupID == group}
      - of: ue
        when: send ANNOUNCEMENT
        that: >-
          ANNOUNCEMENT.callID == callID && ANNOUNCEMENT.refresh == refresh && ANNOUNCEMENT.startTime == startTime
          && ANNOUNCEMENT.groupID == group && ANNOUNCEMENT.originator == originator && author(ANNOUNCEMENT.sdp) == originator
          && ANNOUNCEMENT.lastChange == lastChange && ANNOUNCEMENT.lastUser == lastUser
      - {of: ue, when: send ACCEPT, that: ACCEPT.callID == callID && ACCEPT.senderID == self && ACCEPT.groupID == group && has(ACCEPT.callType) == has(current)}
      - of: ue
        when: send EMERGENCY_END
        that: >-
          EMERGENCY_END.callID == callID && EMERGENCY_END.originator == originator && EMERGENCY_END.groupID == group
          && EMERGENCY_END.lastChange == lastChange && EMERGENCY_END.lastUser == lastUser
      - of: ue
        when: send PERIL_END
        that: >-
          PERIL_END.callID == callID && PERIL_END.originator == originator && PERIL_END.groupID == group
          && PERIL_END.lastChange == lastChange && PERIL_END.lastUser == lastUser
  call-is-joined:
    meaning: A UE that probes, is idle or ignores the call takes up what an announcement says. One that gives way moves its media and floor control.
    always:
      - of: call
        when: after receive ANNOUNCEMENT
        that: implies(old(state) != S3 && !old(pending), callID == ANNOUNCEMENT.callID && originator == ANNOUNCEMENT.originator && startTime == ANNOUNCEMENT.startTime)
      - of: call
        when: after receive ANNOUNCEMENT
        that: implies(old(state) == S1, pick(ackRequired, pick(ANNOUNCEMENT.confirmMode, state == S5, state == S4), state == S3 && did("send ACCEPT") == ANNOUNCEMENT.confirmMode))
      - of: call
        when: after receive ANNOUNCEMENT
        that: implies(old(state) == S2 || old(state) == S3, state == S3) && implies(old(state) == S6 || old(state) == S7, state == S6 && did("start TFG5"))
      - of: ue
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(call.state) == S3 && originator != old(originator),
          did("adjust media") && did("restart terminating floor") && did("start TFG6") && callID == ANNOUNCEMENT.callID && startTime == ANNOUNCEMENT.startTime)
      - of: ue
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(call.state) == S1 && has(ANNOUNCEMENT.callType) || callType.state != T0 && (old(call.state) == S2 || old(call.state) == S3 && originator != old(originator)),
          current == ANNOUNCEMENT.callType && lastChange == ANNOUNCEMENT.lastChange && lastUser == ANNOUNCEMENT.lastUser)
  call-is-announced:
    meaning: A UE probes before it starts a call, announces the call that it is in, and leaves that to a member who has just done so.
    always:
      - {of: call, when: after user initiate, that: 'implies(state == S2 && old(state) != S2, did("send PROBE"))'}
      - {of: call, when: after expiry TFG3, that: did("send PROBE")}
      - {of: call, when: after expiry TFG1, that: 'pick(old(state) == S2, state == S3 && did("send ANNOUNCEMENT") && did("start originating floor"), state == S1)'}
      - {of: call, when: after expiry TFG2, that: did("send ANNOUNCEMENT") && !probeResponse}
      - {of: ue, when: send ANNOUNCEMENT, that: "implies(call.state == S3 && !running(TFG2), ANNOUNCEMENT.probeResponse == probeResponse)"}
      - of: ue
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(call.state) == S3 && ANNOUNCEMENT.originator == old(originator) && ANNOUNCEMENT.callID == old(callID), did("start TFG2") ==
          (ANNOUNCEMENT.callType == old(current) && ANNOUNCEMENT.lastChange == old(lastChange) && ANNOUNCEMENT.lastUser == old(lastUser)
          && (ANNOUNCEMENT.probeResponse || !old(probeResponse))))
  user-is-obeyed:
    meaning: A request, an answer and a change of type each have their effect, and the group is told.
    always:
      - {of: call, when: after user initiate, that: "implies(old(state) == S1 || old(state) == S7, state == S2) && implies(old(state) == S6, state == S3)"}
      - {of: ue, when: after user initiate, that: "implies(old(call.state) == S1 && has(current), (current == user.kind || current == EMERGENCY_GROUP_CALL) && lastUser == self)"}
      - {of: call, when: after user accept, that: 'implies(old(pending), state == S3 && did("send ACCEPT") == (old(state) == S5))'}
      - {of: ue, when: after user reject, that: "call.state == S6 && !has(current) && !has(lastChange) && !has(lastUser)"}
      - {of: ue, when: after user release, that: "callType.state == T0 && !has(current) && !has(lastChange) && !has(lastUser) && (call.state == S6 || call.state == S7)"}
      - of: callType
        when: after user upgrade
        that: >-
          did("send ANNOUNCEMENT") && pick(pick(user.target == EMERGENCY_GROUP_CALL, mayRaiseEmergency, mayRaisePeril),
          current == user.target && lastUser == self, current == old(current))
      - of: callType
        when: after user downgrade
        that: >-
          state == T2 && lastUser == self && pick(old(state) == T1,
          did("send EMERGENCY_END") && running(TFG11) && CFG11 == 1 && (mayEndEmergency || old(lastUser) == self),
          did("send PERIL_END") && running(TFG12) && CFG12 == 1 && (mayEndPeril || old(lastUser) == self))
  announced-type-is-followed:
    meaning: A member takes a later change by the same user, and a higher type from another. A call that it does not join changes nothing.
    always:
      - of: callType
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(state != T0 && !call.otherCall && lastUser == ANNOUNCEMENT.lastUser),
          pick(old(lastChange) < ANNOUNCEMENT.lastChange, current == ANNOUNCEMENT.callType && lastChange == ANNOUNCEMENT.lastChange, state == old(state)))
      - of: callType
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(state != T0 && !call.otherCall && lastUser != ANNOUNCEMENT.lastUser) && ANNOUNCEMENT.callType != BASIC_GROUP_CALL,
          pick(old(state) == T1 || ANNOUNCEMENT.callType == EMERGENCY_GROUP_CALL, state == T1, state == T3))
      - of: callType
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(state != T0 && !call.otherCall) && current == ANNOUNCEMENT.callType
          && (state != old(state) && state != T2 || state == old(state) && old(lastChange) < ANNOUNCEMENT.lastChange),
          lastUser == ANNOUNCEMENT.lastUser && lastChange == ANNOUNCEMENT.lastChange)
      - of: callType
        when: after receive ANNOUNCEMENT
        that: >-
          implies(old(state != T0 && ANNOUNCEMENT.callID != call.callID && !call.outranked),
          state == old(state) && lastUser == old(lastUser) && lastChange == old(lastChange))
  priority-ends:
    meaning: An end, or the timer, makes the call a basic one. An end is repeated up to its limit.
    always:
      - {of: callType, when: after receive EMERGENCY_END, that: "pick(old(state) == T1, state == T2 && lastUser == EMERGENCY_END.lastUser && lastChange == EMERGENCY_END.lastChange, state == old(state))"}
      - {of: callType, when: after receive PERIL_END, that: "pick(old(state) == T3, state == T2 && lastUser == PERIL_END.lastUser && lastChange == PERIL_END.lastChange, state == old(state))"}
      - {of: callType, when: after expiry TFG13, that: "implies(old(state) == T1, state == T2 && lastUser == call.originator)"}
      - {of: callType, when: after expiry TFG14, that: "implies(old(state) == T3, state == T2 && lastUser == call.originator)"}
      - {of: callType, when: after expiry TFG11, that: 'implies(old(state) == T2, did("send EMERGENCY_END") && CFG11 == old(CFG11) + 1 && running(TFG11) == (CFG11 < CFG11Limit))'}
      - {of: callType, when: after expiry TFG12, that: 'implies(old(state) == T2, did("send PERIL_END") && CFG12 == old(CFG12) + 1 && running(TFG12) == (CFG12 < CFG12Limit))'}

worlds:
  ideal:
    meaning: Either user may start a basic call. The network delays messages but keeps each sender's order.
    actors: &starting
      ue:
        count: 2
        inputs: {initiate: 1}
        config: &permitted
          {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true,
           mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true,
           CFG11Limit: 3, CFG12Limit: 3, maxDuration: 20s, emergencyDuration: 15s, perilDuration: 15s}
        values: &plainly {kind: [BASIC_GROUP_CALL], inEmergency: [false], may: [false]}
    in flight: 1
  lossy:
    meaning: As ideal, and any receiver may miss any message.
    actors: *starting
    network: [loss]
    in flight: 1
  collision:
    meaning: As ideal, but two calls may draw the same identifier.
    actors: *starting
    network: [collision]
    in flight: 1
    expect:
      calls-merge: Two calls with one type, start time and identifier each wait for the other to be lower (10.2.2.4.6.1).
  asked:
    meaning: One user starts a call of any type, and may ask for confirmation. The other may be asked first, and accept or reject.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: {inEmergency: [false]}}
      member:
        machine: ue
        inputs: {accept: 1, reject: 1}
        config:
          {emergencyAllowed: true, perilAllowed: true, mayCallEmergency: true, mayCallPeril: true,
           mayRaiseEmergency: true, mayRaisePeril: true, mayEndEmergency: true, mayEndPeril: true}
    in flight: 1
  rejoin:
    meaning: One user may ask for a call twice, and leave it once.
    actors:
      caller: {machine: ue, inputs: {initiate: 2, release: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    calls: 2
    in flight: 1
    expect:
      call-type-is-controlled:
        reason: Leaving puts call type control in T0, and rejoining does not bring it out.
        by: [10.2.2.4.5.3]
  unauthorised:
    meaning: A user with no permissions of their own asks for a call of any type, with an alert on or not, and may try to upgrade it.
    actors:
      caller:
        machine: ue
        inputs: {initiate: 1, upgrade: 1}
        config:
          {ackRequired: false, emergencyAllowed: true, perilAllowed: true, mayCallEmergency: false, mayCallPeril: false,
           mayRaiseEmergency: false, mayRaisePeril: false, mayEndEmergency: false, mayEndPeril: false}
        values: {may: [false]}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      call-type-agreed: The call has no type, so nobody can agree with it (10.2.3.4.2).
      call-type-is-controlled:
        reason: A request that is not permitted stores no type, and the call starts all the same (10.2.3.4.2).
        by: [10.2.2.4.3.1, 10.2.2.4.3.3, 10.2.3.4.5, 10.2.3.4.6]
      only-members-announce:
        reason: The maximum duration ends the call and not its call type control, which can still upgrade it.
        by: [10.2.3.4.7.1]
      call-has-a-type:
        reason: A request that is not permitted stores no type, and the call starts all the same (10.2.3.4.2).
        by: [10.2.2.4.3.1, 10.2.2.4.4.1]
  upgrade:
    meaning: One user starts a basic call, and the other may upgrade it.
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: {upgrade: 1}, config: *permitted, values: *plainly}
    in flight: 1
    expect:
      call-type-agreed: An announcement that crosses an upgrade undoes it at the upgrader alone, and neither then follows the other (10.2.3.4.7.2 step 2 d).
      emergency-is-kept:
        reason: Step 2 d takes a basic call's announcement at its word, however old its change is.
        by: [10.2.3.4.7.2]
      only-members-announce:
        reason: The maximum duration ends the call and not its call type control, which can still upgrade it.
        by: [10.2.3.4.7.1]
  own-upgrade:
    meaning: The user who started a basic call may upgrade it.
    actors:
      caller: {machine: ue, inputs: {initiate: 1, upgrade: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      call-type-agreed: Two changes by one user in the same second have one time, so an announcement of either corrects nobody (10.2.3.4.7.2 step 1).
      only-members-announce:
        reason: The maximum duration ends the call and not its call type control, which can still upgrade it.
        by: [10.2.3.4.7.1]
  downgrade:
    meaning: One user starts an imminent peril or an emergency call, and may make it a basic one.
    actors:
      caller:
        machine: ue
        inputs: {initiate: 1, downgrade: 1}
        config: *permitted
        values: &urgently {kind: [IMMINENT_PERIL_GROUP_CALL, EMERGENCY_GROUP_CALL], inEmergency: [false], may: [false]}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    in flight: 1
    expect:
      call-type-agreed: Two changes by one user in the same second have one time, so an announcement of either corrects nobody (10.2.3.4.7.2 step 1).
  timed:
    meaning: As ideal, with real durations and messages that take at most 10 ms.
    actors: *starting
    delay: 10ms
  timed-lossy:
    meaning: Either user may start a basic call and leave it, with real durations, and any receiver may miss any message.
    long: true
    actors:
      ue: {count: 2, inputs: {initiate: 1, release: 1}, config: *permitted, values: *plainly}
    network: [loss]
    delay: 10ms
    expect:
      call-type-is-controlled:
        reason: Leaving puts call type control in T0, and rejoining does not bring it out.
        by: [10.2.2.4.5.3]
  types:
    meaning: One user may start a basic call, and the other an imminent peril or an emergency call.
    long: true
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      urgent: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *urgently}
    in flight: 1
    expect:
      call-type-agreed: Step 2 d changes the type and keeps the last user and time, so members come to differ in the type alone, and 10.2.3.4.7.2 then corrects neither.
      emergency-is-kept:
        reason: Step 2 d takes a basic call's announcement at its word, however old its change is.
        by: [10.2.3.4.7.2]
      call-type-is-controlled:
        reason: No branch of 10.2.3.4.3 takes a prober who asked for more than the call's type.
        by: [10.2.2.4.3.2, 10.2.3.4.3]
  changes:
    meaning: One user starts a basic call. The other may upgrade it and downgrade it, and messages may be lost.
    long: true
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: {upgrade: 1, downgrade: 1}, config: *permitted, values: *plainly}
    network: [loss]
    in flight: 1
    expect:
      call-type-agreed: An announcement that crosses an upgrade undoes it at the upgrader alone, and neither then follows the other (10.2.3.4.7.2 step 2 d).
      emergency-is-kept:
        reason: Step 2 d takes a basic call's announcement at its word, however old its change is.
        by: [10.2.3.4.7.2]
      only-members-announce:
        reason: The maximum duration ends the call and not its call type control, which can still upgrade it.
        by: [10.2.3.4.7.1]
  three:
    meaning: Two of three users may start a basic call, with real durations.
    long: true
    actors:
      caller: {machine: ue, count: 2, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, inputs: [], config: *permitted, values: *plainly}
    delay: 10ms
  three-lossy:
    meaning: One of three users may start a basic call, with real durations, and any receiver may miss any message.
    long: true
    actors:
      caller: {machine: ue, inputs: {initiate: 1}, config: *permitted, values: *plainly}
      member: {machine: ue, count: 2, inputs: [], config: *permitted, values: *plainly}
    network: [loss]
    delay: 10ms
