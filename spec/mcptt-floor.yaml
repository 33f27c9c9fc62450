# yaml-language-server: $schema=table.schema.json
format: 1
name: mcptt-floor
title: MCPTT off-network floor control
source: {document: 3GPP TS 24.380, version: V18.4.0, clause: 7.2.3}

notes:
  - The table is model-transcribed. The messages are from clause 8, the timers and counters from clause 11, and what is pre-emptive from 7.2.1.2.
  - A UE runs one machine for each call. Call control gives the signals, and answers the questions about the call.
  - MEDIA stands for an RTP packet. It bears the same SSRC as its sender's floor messages.
  - Every message bears its sender's SSRC (8.1.2), which the procedures leave unsaid.
  - Where clause 11 and the steps differ on when a timer runs (T203, T206, T233), the table follows the steps.
  - The talker's priority is worked out when a request arrives, so the host keeps it unchanged during a turn.
  - A request that is marked neither emergency nor imminent peril counts as a normal call's.
  - Paragraphs of one clause that begin with "otherwise" are its cases. A step with no number belongs to the one before it.
  - No off-network call is a system call.
  - The text gives the queue no length and no order. Here it holds eight requests, the highest priority first.
  - The fields that serve only a server or several talkers are left out, and a decoder passes over them (8.1.4).

types:
  Cause:
    ANOTHER_HAS_PERMISSION: 1
    SERVER_ERROR: 2
    ONLY_ONE_PARTICIPANT: 3
    RETRY_LATER: 4
    RECEIVE_ONLY: 5
    NO_RESOURCES: 6
    QUEUE_FULL: 7
    OTHER_REASON: 255

records:
  Request:
    key: user
    order: priority
    fields:
      ssrc: {type: ordered token 32, id: 14, wire: V 4, spare: 2, title: SSRC of queued floor participant}
      user: {type: identity, id: 9, wire: V, title: Queued User ID}
      place: {type: position, id: 3, wire: V 1, title: Queue Position Info}
      priority: {type: int, id: 3, wire: V 1, title: Queue Priority Level}

messages:
  REQUEST:
    title: Floor Request
    rtcp: {name: MCPT, subtype: 0}
    fields:
      ssrc: &ssrc {type: ordered token 32, wire: SSRC, title: SSRC}
      priority: &priority {type: int, id: 0, wire: V 1, spare: 1, optional: true, title: Floor Priority}
      user: &user {type: identity, id: 6, wire: V, title: User ID}
      normal: &normal {type: bool, id: 13, wire: V 2, mask: 0x8000, optional: true, title: Normal call}
      broadcast: &broadcast {type: bool, id: 13, wire: V 2, mask: 0x4000, optional: true, title: Broadcast group call}
      system: &system {type: bool, id: 13, wire: V 2, mask: 0x2000, optional: true, title: System call}
      emergency: &emergency {type: bool, id: 13, wire: V 2, mask: 0x1000, optional: true, title: Emergency call}
      peril: &peril {type: bool, id: 13, wire: V 2, mask: 0x0800, optional: true, title: Imminent peril call}
      queueing: &queueing {type: bool, id: 13, wire: V 2, mask: 0x0400, optional: true, title: Queueing supported}
      alias: &alias {type: text, id: 17, wire: V, optional: true, title: Functional Alias}
      location: &location {type: opaque, id: 19, wire: V, optional: true, title: Location}
  GRANTED:
    title: Floor Granted
    rtcp: {name: MCPT, subtype: 1, ack: true}
    fields:
      ssrc: *ssrc
      duration: {type: duration, id: 1, wire: V 2, unit: 1s, optional: true, title: Duration}
      granted: &granted {type: ordered token 32, id: 14, wire: V 4, spare: 2, optional: true, title: Audio SSRC of Granted Participant}
      priority: *priority
      user: *user
      queue: {type: list of 8 Request, id: 7, wire: V 2, optional: true, title: Queue Size}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      queueing: *queueing
  DENY:
    title: Floor Deny
    rtcp: {name: MCPT, subtype: 3, ack: true}
    fields:
      ssrc: *ssrc
      cause: {type: Cause, id: 2, wire: V 2, title: Reject Cause}
      phrase: {type: text, id: 2, wire: V, optional: true, title: Reject Phrase}
      user: *user
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      queueing: *queueing
  RELEASE:
    title: Floor Release
    rtcp: {name: MCPT, subtype: 4, ack: true}
    fields:
      ssrc: *ssrc
      user: *user
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      queueing: *queueing
  TAKEN:
    title: Floor Taken
    rtcp: {name: MCPT, subtype: 2, ack: true}
    fields:
      ssrc: *ssrc
      party: {type: identity, id: 4, wire: V, optional: true, title: Granted Party's Identity}
      mayRequest: {type: bool, id: 5, wire: V 2, optional: true, title: Permission to Request the Floor}
      user: *user
      sequence: {type: int, id: 8, wire: V 2, optional: true, title: Message Sequence Number}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      queueing: *queueing
      granted: *granted
      alias: *alias
      location: *location
  POSITION_REQUEST:
    title: Floor Queue Position Request
    rtcp: {name: MCPT, subtype: 8}
    fields:
      ssrc: *ssrc
      user: *user
  POSITION_INFO:
    title: Floor Queue Position Info
    rtcp: {name: MCPT, subtype: 9, ack: true}
    fields:
      ssrc: *ssrc
      user: *user
      queuedSSRC: {type: ordered token 32, id: 14, wire: V 4, spare: 2, optional: true, title: SSRC of queued floor participant}
      queuedUser: {type: identity, id: 9, wire: V, optional: true, title: Queued User ID}
      place: {type: int, id: 3, wire: V 1, title: Queue Position Info}
      priority: {type: int, id: 3, wire: V 1, title: Queue Priority Level}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      queueing: *queueing
  MEDIA:
    title: RTP media
    fields:
      ssrc: {type: ordered token 32, title: SSRC}

machines:
  floor:
    title: Floor participant
    states:
      Start-stop: Start-stop
      silence: "O: silence"
      has-no-permission: "O: has no permission"
      has-permission: {title: "O: has permission", final: true} # no timer runs until the user speaks
      pending-request: "O: pending request"
      pending-granted: "O: pending granted"
      queued: "O: queued"
    timers:
      T201: {purpose: Floor Request, default: 40ms, setting: OffNetwork/Timers/T201}
      T203: {purpose: End of RTP media, default: 4s, maximum: 6s, setting: OffNetwork/Timers/T203}
      T204: {purpose: Floor Queue Position Request, default: 80ms, setting: OffNetwork/Timers/T204}
      T205: {purpose: Floor Granted, default: 80ms, setting: OffNetwork/Timers/T205}
      T206: {purpose: Stop talking warning, default: 27s} # OffNetwork/TransmitTimeout less the setting of T207
      T207: {purpose: Stop talking, default: 3s, setting: OffNetwork/TransmissionWarning}
      T230: {purpose: Inactivity, default: 600s, setting: OffNetwork/HangTime} # in a private call, OffNetwork/PrivateCall/HangTime
      T233: {purpose: Pending user action, default: 3s, maximum: 5s, setting: OffNetwork/Timers/T233}
    counters:
      C201: {purpose: Floor Request, limit: 3, setting: OffNetwork/Counters/C201}
      C204: {purpose: Floor Queue Position Request, limit: 3, setting: OffNetwork/Counters/C204}
      C205: {purpose: Floor Granted, limit: 4, setting: OffNetwork/Counters/C205}
    config:
      ownSSRC: {type: ordered token 32, title: own SSRC}
      queueUsage: {type: bool, title: requests are queued, setting: OffNetwork/QueueUsage}
      # The text gives these three no default.
      maxDuration: {type: duration, default: 30s, title: max duration, setting: OffNetwork/MaxDuration}
      userPriority: {type: int, default: 255, title: the highest priority that this user may have, setting: Common/MCPTTGroupMemberList/UserPriority}
      levels: {type: int, default: 255, title: the highest priority that anyone may have, setting: OffNetwork/NumLevelHierarchy}
    stored:
      arbitrator: {type: ordered token 32, title: SSRC of the current floor arbitrator}
      candidate: {type: ordered token 32, title: SSRC of the candidate floor arbitrator}
      queue: {type: list of 8 Request, title: floor request queue}
    inputs:
      press: {title: press the talk button, phrases: send media}
      release:
        title: release the talk button
        phrases: [release permission to send RTP media, release pending request for floor, no more encoded media is received from user]
      media: {title: a packet of the user's speech is ready, phrases: encoded media from user or if encoded media is already buffered}
      withdraw: {title: leave the queue, phrases: release queued request for floor}
      ask position: {title: ask for the place in the queue, phrases: request queue position information}
    signals:
      originate:
        title: a call is set up by this user
        counted: true
        phrases: "call is established with session announcement including explicit floor request, originating floor participant"
      join group call: {title: another's group call is set up, counted: true, phrases: "call is established, terminating floor participant"}
      join private call:
        title: another's private call is set up
        counted: true
        phrases: "private call is established, terminating floor participant"
      join broadcast:
        title: another's broadcast is set up
        counted: true
        phrases: "broadcast group call is established, terminating floor participant"
      release call:
        title: the call is released
        phrases: call release request from application and signalling plane when call is going to be released
    questions:
      inCall: {type: bool, title: the call is established}
      privateCall: {type: bool, title: it is a private call}
      broadcastCall: {type: bool, title: it is a broadcast group call}
      emergencyCall: {type: bool, title: the current type of the call is emergency}
      perilCall: {type: bool, title: the current type of the call is imminent peril}
      emergencyAsked: {type: bool, title: the user asks for the floor in an emergency}
      perilAsked: {type: bool, title: the user asks for the floor in imminent peril}
      priority:
        type: int
        values: [0, 5]
        title: the priority that the user last asked for
        phrases: [(granted|requested) priority, priority of floor participant]
      senderPriority: {type: int, values: [255], title: the UserPriority of the request's sender}
      phrase:
        type: text
        values: [busy]
        title: why a request is denied
        phrases: additional text string explaining reason for rejecting floor request
    terms:
      fromArbitrator: message.ssrc == arbitrator
      fromCandidate: message.ssrc == candidate
      fromSuccessor: has(arbitrator) && !fromArbitrator && fromCandidate # the third case, where the first two fail
      prioritised:
        is: priority != 0
        phrases: [different priority than normal priority is required, priority different than default floor priority is required]
      forEmergency: emergencyCall || emergencyAsked
      forPeril: "!forEmergency && (perilCall || perilAsked)"
      indicated: broadcastCall || forEmergency || forPeril
      requestPriority: {clause: 7.2.1.2, is: "min(REQUEST.priority, min(senderPriority, levels))"}
      talkerPriority: {clause: 7.2.1.2, is: "min(priority, min(userPriority, levels))"}
      preemptive:
        clause: 7.2.1.2
        is: >-
          !emergencyCall && (REQUEST.emergency || REQUEST.peril && !perilCall ||
          REQUEST.peril == perilCall && requestPriority > talkerPriority)
    effects:
      render media: {title: play the packet, phrases: "request client to (render|start rendering) [received] RTP media packets"}
      stop rendering: {title: stop playing the talker, phrases: request client to stop rendering received RTP media packets}
      stop sending: {title: stop sending the user's speech, phrases: request client to stop sending RTP media packets towards other clients}
      notify taken: {title: tell the user that another has the floor, phrases: provide floor taken notification to user}
      notify idle: {title: tell the user that the floor is free, phrases: provide floor idle notification to user}
      notify granted:
        title: tell the user that the floor is granted
        phrases: [provide floor granted notification to user, notify user about of floor grant]
      notify denied: {title: tell the user that the request is denied, phrases: provide floor deny notification to user}
      notify refused: {title: tell the user that no request can be made now, phrases: notify user about rejection}
      notify broadcast:
        title: tell the user that the call is a broadcast
        phrases: provide notification to user indicating (type of call|that this is broadcast group call)
      notify position:
        title: tell the user the place in the queue
        phrases: notify user about queue position received in Queue position info value in Queue Info field
      update position: {title: note the place in the queue, phrases: update queue (status|position)}
      show reason: {title: show why the request is denied, phrases: display floor deny reason to user using information in Reject Cause field}
      warn of limit: {title: tell the user that the talk time is nearly up, phrases: notify user that transmission time limit is about to reach}
      report inactivity: {title: tell call control that T230 has expired, phrases: indicate to call control that timer T230 <Inactivity> has expired}
      stop control messages: {title: send no more floor messages, phrases: stop sending floor control messages towards other floor participants}
      stop media: {title: send and receive no more media, phrases: request client to stop sending and receiving RTP media packets}
      release resources: {title: free what the call holds, phrases: release all resources including any running timers associated with call}
    unhandled: {receive: 7.2.3.1}
    rules:
      # 7.2.3.2: Start-stop
      - clause: 7.2.3.2.2
        title: the caller starts with the floor
        in: Start-stop
        upon: signal originate
        shall:
          - 1) create floor
          - 2) send GRANTED:
              - set ssrc = ownSSRC
              - set granted = ownSSRC
              - a) set priority = priority
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) store arbitrator = ownSSRC
          - 4) enter has-permission
        readings:
          adds set granted = ownSSRC: No step fills this field, but 8.2.5 says what it holds, and 7.2.3.3.4 reads it.

      - clause: 7.2.3.2.3
        title: a group call is joined
        in: Start-stop
        upon: signal join group call
        shall:
          - 1) create floor
          - 2) start T230
          - 3) enter silence

      - clause: 7.2.3.2.4
        title: a private call is answered
        in: Start-stop
        upon: signal join private call
        shall:
          - 1) create floor
          - 2) start T203
          - 3) enter has-no-permission

      - clause: 7.2.3.2.5
        title: user asks for the floor of a dormant call
        in: Start-stop
        upon: user press
        if: inCall
        shall:
          - 1) create floor
          - 2) send REQUEST:
              - set ssrc = ownSSRC
              - set queueing = queueUsage
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) store C201 = 1
          - 4) start T201
          - 5) enter pending-request
        readings:
          adds if inCall: &in-call Floor control exists only within a call (7.1). Outside one, no port is open for it.
          adds set queueing = queueUsage: &f-bit No step sets the F bit, without which 7.2.3.5.4 never queues. The note in 14.6.2 expects it.

      - clause: 7.2.3.2.6
        title: another takes the floor of a dormant call
        in: Start-stop
        upon: receive TAKEN
        if: inCall
        shall:
          - 1) create floor
          - 2) may notify taken
          - 3) store arbitrator = TAKEN.granted
          - 4) start T203
          - 5) enter has-no-permission
        readings:
          adds if inCall: *in-call

      - clause: 7.2.3.2.7
        title: another is granted the floor of a dormant call
        in: Start-stop
        upon: receive GRANTED
        if: inCall && GRANTED.user != self
        shall:
          - 1) create floor
          - 2) may notify taken
          - 3) store candidate = GRANTED.granted
          - 4) start T203
          - 5) enter has-no-permission
        readings:
          adds if inCall: *in-call

      - clause: 7.2.3.2.8
        title: media wakes a dormant call
        in: Start-stop
        upon: receive MEDIA
        if: inCall
        shall:
          - 1) create floor
          - 2) may notify taken
          - 3) store arbitrator = MEDIA.ssrc
          - 4) restart T203
          - 5) render media
          - 6) enter has-no-permission
        readings:
          adds if inCall: *in-call

      - clause: 7.2.3.2.9
        title: a broadcast is joined
        note: Only an informative note keeps a listener from asking for the floor, so no rule here does.
        in: Start-stop
        upon: signal join broadcast
        shall:
          - 1) create floor
          - 2) start T203
          - 3) enter has-no-permission

      # 7.2.3.3: silence
      - clause: 7.2.3.3.2
        title: user asks for a free floor
        in: silence
        upon: user press
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - set queueing = queueUsage
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store C201 = 1
          - 3) stop T230
          - 4) start T201
          - 5) enter pending-request
        readings:
          adds set queueing = queueUsage: *f-bit

      - clause: 7.2.3.3.3
        case: no arbitrator
        title: media breaks the silence
        in: silence
        upon: receive MEDIA
        if: "!has(arbitrator)"
        shall:
          - 1) may notify taken
          - 2) stop T230
          - 3) store arbitrator = MEDIA.ssrc
          - 4) restart T203
          - 5) render media
          - 6) enter has-no-permission

      - clause: 7.2.3.3.3
        case: arbitrator
        title: the arbitrator speaks again
        in: silence
        upon: receive MEDIA
        if: fromArbitrator
        shall:
          - 1) restart T203
          - 2) stop T230
          - 3) render media
          - 4) enter has-no-permission

      - clause: 7.2.3.3.4
        title: another is granted a free floor
        in: silence
        upon: receive GRANTED
        if: GRANTED.user != self
        shall:
          - 1) may notify taken
          - 2) if GRANTED.broadcast: [notify broadcast]
          - 3) store candidate = GRANTED.granted
          - 4) stop T230
          - 5) start T203
          - 6) enter has-no-permission

      - clause: 7.2.3.3.5
        title: the peer of a private call is granted the floor
        note: No step stores the peer as arbitrator, so 7.2.3.7.2 does not know its media.
        in: silence
        upon: receive REQUEST
        if: privateCall
        shall:
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = REQUEST.user
              - b) set granted = REQUEST.ssrc
              - c) set duration = maxDuration
              - d) set priority = REQUEST.priority
          - 2) stop T230
          - 3) start T205
          - store C205 = 1
          - 4) enter pending-granted
        readings:
          set ssrc = ownSSRC for set ssrc = REQUEST.ssrc: &server-field The step puts the requester's SSRC where 8.1.2 and 8.2.5 require the sender's, and where 7.2.3.6.7 looks for it.
          adds set granted = REQUEST.ssrc: &granted-field By 8.2.5 the requester's SSRC belongs in this field.
          adds store C205 = 1: No step sets the counter, and 11.2.2 has counters begin at 1.

      - clause: 7.2.3.3.6
        title: another takes a free floor
        in: silence
        upon: receive TAKEN
        shall:
          - 1) may notify taken
          - 2) store arbitrator = TAKEN.granted
          - 3) stop T230
          - 4) start T203
          - 5) enter has-no-permission

      - clause: 7.2.3.3.7
        title: the call falls dormant
        in: silence
        upon: expiry T230
        shall:
          - 1) report inactivity
          - 2) destroy floor
          - 3) enter Start-stop

      # 7.2.3.4: has no permission
      - clause: 7.2.3.4.2
        title: user asks for a busy floor
        in: has-no-permission
        upon: user press
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - set queueing = queueUsage
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store C201 = 1
          - 3) start T201
          - 4) enter pending-request
        readings:
          adds set queueing = queueUsage: *f-bit

      - clause: 7.2.3.4.3
        title: the talker releases the floor
        in: has-no-permission
        upon: receive RELEASE
        if: fromArbitrator || fromCandidate
        shall:
          - 1) may notify idle
          - 2) stop rendering
          - 3) stop T203
          - 4) start T230
          - 5) clear candidate
          - 6) clear arbitrator
          - 7) enter silence

      - clause: 7.2.3.4.4
        title: the talker's media has stopped
        in: has-no-permission
        upon: expiry T203
        shall:
          - 1) may notify idle
          - 2) stop rendering
          - 3) start T230
          - 4) clear arbitrator
          - 5) enter silence

      - clause: 7.2.3.4.5
        title: the floor passes to another
        in: has-no-permission
        upon: receive GRANTED
        if: GRANTED.user != self && fromArbitrator
        unfired:
          "5": &third-ue No world of this table has enough UEs, turns and settings together to reach it.
        shall:
          - 1) stop rendering
          - 2) restart T203
          - 3) store candidate = GRANTED.granted
          - 4) may notify taken
          - 5) if GRANTED.broadcast: [notify broadcast]
          - 6) remain

      - clause: 7.2.3.4.6
        case: no arbitrator
        title: the first media names the arbitrator
        in: has-no-permission
        upon: receive MEDIA
        if: "!has(arbitrator)"
        shall:
          - 1) render media
          - 2) store arbitrator = MEDIA.ssrc
          - 3) clear candidate
          - 4) restart T203
          - 5) remain

      - clause: 7.2.3.4.6
        case: arbitrator
        title: the talker is heard
        in: has-no-permission
        upon: receive MEDIA
        if: fromArbitrator
        shall:
          - 1) render media
          - 2) clear candidate
          - 3) restart T203
          - 4) remain

      - clause: 7.2.3.4.6
        case: candidate
        title: the next talker is heard
        in: has-no-permission
        upon: receive MEDIA
        if: fromSuccessor
        shall:
          - 1) render media
          - 2) store arbitrator = MEDIA.ssrc
          - 3) clear candidate
          - 4) restart T203
          - 5) remain

      # 7.2.3.5: has permission
      - clause: 7.2.3.5.2
        title: user speaks
        in: has-permission
        upon: user media
        shall:
          - 1) if !running(T206): [start T206]
          - 2) send MEDIA: {ssrc: ownSSRC}
          - 3) remain
        readings:
          adds send MEDIA: &packet The packet is a message here, so that the other UEs receive it.
          omits start sending RTP: *packet

      - clause: 7.2.3.5.3
        title: a queued request is withdrawn
        in: has-permission
        upon: receive RELEASE
        if: queueUsage
        shall:
          - 1) remove RELEASE.user from queue
          - 2) remain

      - clause: 7.2.3.5.4
        case: deny
        title: a request is denied
        in: has-permission
        upon: receive REQUEST
        if: "!preemptive && (!queueUsage || !REQUEST.queueing)"
        shall:
          - 1) send DENY:
              - set ssrc = ownSSRC
              - a) set cause = ANOTHER_HAS_PERMISSION
              - b) may set phrase = phrase
              - c) set user = REQUEST.user
          - 2) remain

      - clause: 7.2.3.5.4
        case: queue
        title: a request is queued
        note: The steps run in order, so the request that takes the last place is both stored and denied.
        in: has-permission
        upon: receive REQUEST
        if: "!preemptive && queueUsage && REQUEST.queueing"
        unfired: {"3": It takes nine UEs to fill the queue. The scenario full-queue does.}
        shall:
          - 1) if !contains(queue, REQUEST.user):
              - add to queue: {user: REQUEST.user, ssrc: REQUEST.ssrc, priority: requestPriority}
          - 2) if !full(queue):
              - send POSITION_INFO:
                  - set ssrc = ownSSRC
                  - set queuedUser = REQUEST.user
                  - a) set user = REQUEST.user
                  - b) set queuedSSRC = REQUEST.ssrc
                  - c) set place = position(queue, REQUEST.user)
                  - d) set priority = queue[REQUEST.user].priority
          - 3) if full(queue):
              - send DENY:
                  - set ssrc = ownSSRC
                  - a) set cause = QUEUE_FULL
                  - b) may set phrase = phrase
                  - c) set user = REQUEST.user
          - 4) remain
        readings:
          "add to queue: {user: REQUEST.user, ssrc: REQUEST.ssrc, priority: requestPriority} for add to queue: {user: REQUEST.user, ssrc: REQUEST.ssrc, priority: REQUEST.priority}": A request waits with the priority that 7.2.1.2 allows it.
          adds set queuedUser = REQUEST.user: No step fills this field, but 8.2.12 says what it holds, and 7.2.3.6.3 reads no other.

      - clause: 7.2.3.5.5
        title: user frees the floor
        note: The heading and step 3 ask for an empty queue. The table asks it of the whole procedure.
        in: has-permission
        upon: user release
        if: len(queue) == 0
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 4) start T230
          - 5) clear arbitrator
          - 6) enter silence
        readings:
          adds set normal = true: &a-bit The step gives the indicator the value 0, but 8.2.3.15 marks a normal call with the A bit.

      - clause: 7.2.3.5.6
        title: user hands the floor to the first in the queue
        note: The end of the user's media is the release of the button, as the heading has it.
        in: has-permission
        upon: user release
        if: len(queue) > 0
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) stop sending
          - 4) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = first(queue)
              - b) set granted = first(queue).ssrc
              - c) remove first(queue) from queue
              - d) set queue = queue
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 5) store arbitrator = GRANTED.granted
          - 6) start T205
          - store C205 = 1
          - 7) enter pending-granted

      - clause: 7.2.3.5.7
        title: the talker is pre-empted
        in: has-permission
        upon: receive REQUEST
        if: preemptive
        unfired:
          "4 c": *third-ue
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) stop sending
          - 4) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = REQUEST.user
              - b) set granted = REQUEST.ssrc
              - c) if queueUsage: [set queue = queue]
          - 5) start T205
          - store C205 = 1
          - 6) store arbitrator = GRANTED.granted
          - 7) enter pending-granted
        readings:
          set ssrc = ownSSRC for set ssrc = REQUEST.ssrc: *server-field
          adds set granted = REQUEST.ssrc: *granted-field

      - clause: 7.2.3.5.8
        title: a place in the queue is reported
        in: has-permission
        upon: receive POSITION_REQUEST
        unfired:
          "1 b": *third-ue
        shall:
          - 1) send POSITION_INFO:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set place = position(queue, POSITION_REQUEST.user)
              - if !contains(queue, POSITION_REQUEST.user): [set place = 254]
              - set priority = queue[POSITION_REQUEST.user].priority
              - c) set queuedSSRC = POSITION_REQUEST.ssrc
              - d) set queuedUser = POSITION_REQUEST.user
          - 2) remain
        readings:
          adds set place = 254: 8.2.3.5 has this value for a UE that is not in the queue.

      - clause: 7.2.3.5.9
        title: the talk time is nearly up
        in: has-permission
        upon: expiry T206
        shall:
          - 1) may warn of limit
          - 2) start T207
          - 3) remain

      - clause: 7.2.3.5.10
        title: time is up, and another waits
        in: has-permission
        upon: expiry T207
        if: len(queue) > 0
        prevails: 7.2.3.5.11 also covers a UE that is set not to queue, but has been handed a queue. Those in it are served.
        shall:
          - 1) stop sending
          - 2) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = first(queue)
              - b) set granted = first(queue).ssrc
              - c) remove first(queue) from queue
              - d) set queue = queue
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) store arbitrator = GRANTED.granted
          - 4) start T205
          - store C205 = 1
          - 5) enter pending-granted

      - clause: 7.2.3.5.11
        title: time is up, and nobody waits
        in: has-permission
        upon: expiry T207
        if: len(queue) == 0 || !queueUsage
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 2) start T230
          - 3) clear arbitrator
          - 4) enter silence
        readings:
          adds set normal = true: *a-bit

      # 7.2.3.6: pending request
      - clause: 7.2.3.6.2
        case: no arbitrator
        title: the first media names the arbitrator
        in: pending-request
        upon: receive MEDIA
        if: "!has(arbitrator)"
        shall:
          - 1) render media
          - 2) store C201 = 1
          - 3) store arbitrator = MEDIA.ssrc
          - 4) restart T203
          - 5) remain

      - clause: 7.2.3.6.2
        case: arbitrator
        title: the talker is heard
        in: pending-request
        upon: receive MEDIA
        if: fromArbitrator
        shall:
          - 1) render media
          - 2) store C201 = 1
          - 3) restart T203
          - 4) remain

      - clause: 7.2.3.6.2
        case: candidate
        title: the next talker is heard
        in: pending-request
        upon: receive MEDIA
        if: fromSuccessor
        unfired: *third-ue
        shall:
          - 1) render media
          - 2) store C201 = 1
          - 3) store arbitrator = MEDIA.ssrc
          - 4) clear candidate
          - 5) restart T203
          - 6) remain

      - clause: 7.2.3.6.3
        case: arbitrator
        title: the request is queued
        in: pending-request
        upon: receive POSITION_INFO
        if: POSITION_INFO.queuedUser == self && fromArbitrator
        shall:
          - 1) update position
          - 2) may notify position
          - 3) stop T201
          - 4) enter queued

      - clause: 7.2.3.6.3
        case: no arbitrator
        title: the request is queued by an unknown talker
        in: pending-request
        upon: receive POSITION_INFO
        if: POSITION_INFO.queuedUser == self && !has(arbitrator)
        shall:
          - 1) update position
          - 2) store arbitrator = POSITION_INFO.ssrc
          - 3) may notify position
          - 4) stop T201
          - 5) enter queued

      - clause: 7.2.3.6.3
        case: candidate
        title: the request is queued by the next talker
        in: pending-request
        upon: receive POSITION_INFO
        if: POSITION_INFO.queuedUser == self && fromSuccessor
        unfired: *third-ue
        shall:
          - 1) update position
          - 2) store arbitrator = POSITION_INFO.ssrc
          - 3) clear candidate
          - 4) may notify position
          - 5) stop T201
          - 6) enter queued

      - clause: 7.2.3.6.4
        case: arbitrator
        title: the request is denied
        in: pending-request
        upon: receive DENY
        if: DENY.user == self && fromArbitrator
        shall:
          - 1) stop T201
          - 2) notify denied
          - 3) restart T203
          - 4) may show reason
          - 5) enter has-no-permission

      - clause: 7.2.3.6.4
        case: no arbitrator
        title: the request is denied by an unknown talker
        in: pending-request
        upon: receive DENY
        if: DENY.user == self && !has(arbitrator)
        shall:
          - 1) stop T201
          - 2) store arbitrator = DENY.ssrc
          - 3) restart T203
          - 4) notify denied
          - 5) may show reason
          - 6) enter has-no-permission

      - clause: 7.2.3.6.4
        case: candidate
        title: the request is denied by the next talker
        in: pending-request
        upon: receive DENY
        if: DENY.user == self && fromSuccessor
        unfired: *third-ue
        shall:
          - 1) stop T201
          - 2) store arbitrator = DENY.ssrc
          - 3) clear candidate
          - 4) restart T203
          - 5) notify denied
          - 6) may show reason
          - 7) enter has-no-permission

      - clause: 7.2.3.6.5
        title: user gives up the request
        in: pending-request
        upon: user release
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 2) stop T201
          - 3) stop T203
          - 4) start T230
          - 5) clear arbitrator
          - 6) enter silence
        readings:
          adds set normal = true: *a-bit

      - clause: 7.2.3.6.6
        title: nobody answers, so the floor is taken
        in: pending-request
        upon: expiry T201
        if: C201 >= C201Limit
        shall:
          - 1) send TAKEN:
              - set ssrc = ownSSRC
              - a) set granted = ownSSRC
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store arbitrator = ownSSRC
          - clear queue
          - 3) stop T203
          - 4) enter has-permission
        readings:
          adds clear queue: A queue from an earlier turn went to the next arbitrator (7.1), though no step empties it.

      - clause: 7.2.3.6.7
        case: arbitrator
        title: the request is granted
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && fromArbitrator
        shall:
          - 1) stop rendering
          - 2) store arbitrator = ownSSRC
          - store queue = GRANTED.queue
          - 3) stop T203
          - 4) stop T201
          - 5) may notify granted
          - 6) if GRANTED.broadcast: [notify broadcast]
          - 7) enter has-permission
        readings:
          adds store queue = GRANTED.queue: &handed-on By 7.1 the queue goes with the floor. The grant carries it, but no step takes it in.

      - clause: 7.2.3.6.7
        case: no arbitrator
        title: the request is granted by an unknown talker
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && !has(arbitrator)
        shall:
          - 1) store arbitrator = ownSSRC
          - store queue = GRANTED.queue
          - 2) stop T203
          - 3) stop T201
          - 4) may notify granted
          - 5) if GRANTED.broadcast: [notify broadcast]
          - 6) enter has-permission
        readings:
          adds store queue = GRANTED.queue: *handed-on

      - clause: 7.2.3.6.7
        case: candidate
        title: the request is granted by the next talker
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && fromSuccessor
        unfired: *third-ue
        shall:
          - 1) store arbitrator = ownSSRC
          - store queue = GRANTED.queue
          - 2) stop T203
          - 3) stop T201
          - 4) may notify granted
          - 5) clear candidate
          - 6) if GRANTED.broadcast: [notify broadcast]
          - 7) enter has-permission
        readings:
          adds store queue = GRANTED.queue: *handed-on

      - clause: 7.2.3.6.8
        case: arbitrator
        title: the floor passes to another
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user != self && fromArbitrator
        unfired: *third-ue
        shall:
          - 1) stop rendering
          - 2) store candidate = GRANTED.granted
          - 3) store C201 = 1
          - 4) restart T203
          - 5) restart T201
          - 6) may notify taken
          - 7) if GRANTED.broadcast: [notify broadcast]
          - 8) remain

      - clause: 7.2.3.6.8
        case: no arbitrator
        title: an unknown talker passes the floor to another
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user != self && !has(arbitrator)
        unfired: *third-ue
        shall:
          - 1) store candidate = GRANTED.granted
          - 2) store C201 = 1
          - 3) restart T203
          - 4) restart T201
          - 5) may notify taken
          - 6) if GRANTED.broadcast: [notify broadcast]
          - 7) remain

      - clause: 7.2.3.6.8
        case: candidate
        title: the next talker passes the floor to another
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user != self && fromSuccessor
        unfired: *third-ue
        shall:
          - 1) stop rendering
          - 2) store candidate = GRANTED.granted
          - 3) store C201 = 1
          - 4) restart T203
          - 5) restart T201
          - 6) may notify taken
          - 7) if GRANTED.broadcast: [notify broadcast]
          - 8) remain

      - clause: 7.2.3.6.9
        title: the request is repeated
        in: pending-request
        upon: expiry T201
        if: C201 < C201Limit
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - set queueing = queueUsage
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) restart T201
          - increment C201
          - 3) remain
        readings:
          adds set queueing = queueUsage: *f-bit

      - clause: 7.2.3.6.10
        title: a rival request goes first
        in: pending-request
        upon: receive REQUEST
        if: REQUEST.priority > priority || REQUEST.priority == priority && REQUEST.ssrc > ownSSRC
        shall:
          - 1) store C201 = 1
          - 2) restart T201
          - 3) remain

      - clause: 7.2.3.6.11
        title: a rival takes the floor
        in: pending-request
        upon: receive TAKEN
        shall:
          - 1) store arbitrator = TAKEN.granted
          - 2) store C201 = 1
          - 3) restart T201
          - 4) remain

      # 7.2.3.7: pending granted
      - clause: 7.2.3.7.2
        title: the new talker is heard
        in: pending-granted
        upon: receive MEDIA
        if: fromArbitrator
        shall:
          - 1) render media
          - 2) stop T205
          - 3) stop T233
          - 4) start T203
          - 5) enter has-no-permission

      - clause: 7.2.3.7.3
        title: the grant is repeated
        in: pending-granted
        upon: expiry T205
        if: C205 < C205Limit
        shall:
          - 1) send GRANTED again: [set queue = queue]
          - 2) restart T205
          - increment C205
          - 3) remain

      - clause: 7.2.3.7.4
        title: the new talker is given time, as others wait
        note: 7.2.3.7.10 can take the counter past its limit, which counts here as having reached it.
        in: pending-granted
        upon: expiry T205
        if: C205 >= C205Limit && len(queue) > 0
        unfired: *third-ue
        shall:
          - 1) store C205 = 1
          - 2) start T233
          - 3) remain

      - clause: 7.2.3.7.5
        title: the grant is given up
        note: The granted request has left the queue (7.2.3.5.6), so it does not count as pending.
        in: pending-granted
        upon: expiry T205
        if: C205 >= C205Limit && len(queue) == 0
        shall:
          - 1) store C205 = 1
          - 2) start T230
          - 3) clear arbitrator
          - 4) enter silence

      - clause: 7.2.3.7.6
        title: the new talker stays silent, and nobody waits
        in: pending-granted
        upon: expiry T233
        if: len(queue) == 0
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
          - 2) start T230
          - 3) clear arbitrator
          - 4) enter silence

      - clause: 7.2.3.7.7
        title: the new talker stays silent, so the next is granted
        in: pending-granted
        upon: expiry T233
        if: len(queue) > 0
        unfired: *third-ue
        shall:
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = first(queue)
              - b) set granted = first(queue).ssrc
              - c) remove first(queue) from queue
              - d) set queue = queue
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store arbitrator = GRANTED.granted
          - 3) start T205
          - 4) store C205 = 1
          - 5) remain

      - clause: 7.2.3.7.8
        title: user asks during a handover
        in: pending-granted
        upon: user press
        shall:
          - 1) may notify refused
          - 2) remain

      - clause: 7.2.3.7.9
        title: a queued request is withdrawn
        in: pending-granted
        upon: receive RELEASE
        shall:
          - 1) remove RELEASE.user from queue
          - 2) remain

      - clause: 7.2.3.7.10
        title: a request arrives during a handover
        in: pending-granted
        upon: receive REQUEST
        unfired:
          "2": *third-ue
        shall:
          - 1) if fromArbitrator:
              - a) send GRANTED again: [set queue = queue]
              - b) restart T205
              - increment C205
          - 2) else:
              - send DENY:
                  - set ssrc = ownSSRC
                  - a) set cause = ANOTHER_HAS_PERMISSION
                  - b) may set phrase = phrase
                  - c) set user = REQUEST.user
          - 3) remain

      # 7.2.3.8: queued
      - clause: 7.2.3.8.2
        case: arbitrator
        title: the talker is heard
        in: queued
        upon: receive MEDIA
        if: fromArbitrator
        shall:
          - 1) render media
          - 2) restart T203
          - 3) remain

      - clause: 7.2.3.8.2
        case: candidate
        title: the next talker is heard
        in: queued
        upon: receive MEDIA
        if: "!fromArbitrator && fromCandidate"
        unfired: *third-ue
        shall:
          - 1) render media
          - 2) restart T203
          - 3) store arbitrator = MEDIA.ssrc
          - 4) clear candidate
          - 5) remain

      - clause: 7.2.3.8.3
        case: arbitrator
        title: the place in the queue is told
        in: queued
        upon: receive POSITION_INFO
        if: POSITION_INFO.queuedUser == self && fromArbitrator
        shall:
          - 1) update position
          - 2) notify position
          - 3) stop T204
          - 4) remain

      - clause: 7.2.3.8.3
        case: candidate
        title: the next talker tells the place in the queue
        note: This case reads the User ID, in which an answer by 7.2.3.5.8 names its own sender.
        in: queued
        upon: receive POSITION_INFO
        if: POSITION_INFO.user == self && fromCandidate && !(POSITION_INFO.queuedUser == self && fromArbitrator)
        unfired: *third-ue
        shall:
          - 1) update position
          - 2) store arbitrator = POSITION_INFO.ssrc
          - 3) clear candidate
          - 4) notify position
          - 5) stop T204
          - 6) remain

      - clause: 7.2.3.8.4
        case: arbitrator
        title: the queued request is denied
        in: queued
        upon: receive DENY
        if: DENY.user == self && fromArbitrator
        unfired: *third-ue
        shall:
          - 1) stop T204
          - 2) stop T233
          - 3) notify denied
          - 4) may show reason
          - 5) enter has-no-permission

      - clause: 7.2.3.8.4
        case: candidate
        title: the next talker denies the queued request
        in: queued
        upon: receive DENY
        if: DENY.user == self && !fromArbitrator && fromCandidate
        unfired: *third-ue
        shall:
          - 1) stop T204
          - 2) stop T233
          - 3) store arbitrator = DENY.ssrc
          - 4) clear candidate
          - 5) notify denied
          - 6) may show reason
          - 7) enter has-no-permission

      - clause: 7.2.3.8.5
        title: user leaves the queue
        in: queued
        upon: user withdraw
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
          - 2) stop T204
          - 3) stop T233
          - 4) enter has-no-permission

      - clause: 7.2.3.8.6
        case: arbitrator
        title: the floor is offered to the user
        in: queued
        upon: receive GRANTED
        if: GRANTED.user == self && fromArbitrator
        shall:
          - 1) stop rendering
          - 2) if !running(T233): [start T233]
          - 3) notify granted
          - store queue = GRANTED.queue
          - 4) if GRANTED.broadcast: [notify broadcast]
          - 5) remain
        readings:
          adds store queue = GRANTED.queue: *handed-on

      - clause: 7.2.3.8.6
        case: candidate
        title: the next talker offers the floor to the user
        in: queued
        upon: receive GRANTED
        if: GRANTED.user == self && !fromArbitrator && fromCandidate
        unfired: *third-ue
        shall:
          - 1) stop rendering
          - 2) if !running(T233): [start T233]
          - 3) notify granted
          - store queue = GRANTED.queue
          - 4) store arbitrator = ownSSRC
          - 5) clear candidate
          - 6) if GRANTED.broadcast: [notify broadcast]
          - 7) remain
        readings:
          adds store queue = GRANTED.queue: *handed-on

      - clause: 7.2.3.8.7
        title: user lets the offer lapse
        in: queued
        upon: expiry T233
        shall:
          - 1) stop T204
          - 2) start T230
          - 3) enter silence

      - clause: 7.2.3.8.8
        title: user takes the offered floor
        in: queued
        upon: user press
        if: running(T233)
        shall:
          - 1) stop T204
          - 2) stop T233
          - 3) store arbitrator = ownSSRC
          - 4) enter has-permission

      - clause: 7.2.3.8.9
        case: arbitrator
        title: the floor passes to another
        in: queued
        upon: receive GRANTED
        if: GRANTED.user != self && fromArbitrator
        unfired: *third-ue
        shall:
          - 1) stop rendering
          - 2) restart T203
          - 3) store candidate = GRANTED.granted
          - 4) remain

      - clause: 7.2.3.8.9
        case: candidate
        title: the next talker passes the floor to another
        in: queued
        upon: receive GRANTED
        if: GRANTED.user != self && !fromArbitrator && fromCandidate
        unfired: *third-ue
        shall:
          - 1) stop rendering
          - 2) restart T203
          - 3) store candidate = GRANTED.granted
          - 4) remain

      - clause: 7.2.3.8.10
        title: the talker's media has stopped, so the request is made anew
        in: queued
        upon: expiry T203
        shall:
          - 1) stop rendering
          - 2) send REQUEST:
              - set ssrc = ownSSRC
              - set queueing = queueUsage
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) stop T204
          - 4) store C201 = 1
          - 5) start T201
          - 6) clear arbitrator
          - 7) enter pending-request
        readings:
          adds set queueing = queueUsage: *f-bit

      - clause: 7.2.3.8.11
        title: user asks for the place in the queue
        in: queued
        upon: user ask position
        shall:
          - 1) send POSITION_REQUEST:
              - a) set ssrc = ownSSRC
              - b) set user = self
          - 2) store C204 = 1
          - 3) start T204
          - 4) remain

      - clause: 7.2.3.8.12
        title: the question is repeated
        in: queued
        upon: expiry T204
        shall:
          - 1) send POSITION_REQUEST:
              - a) set ssrc = ownSSRC
              - b) set user = self
          - 2) increment C204
          - 3) start T204
          - 4) remain

      - clause: 7.2.3.8.13
        title: nobody answers the question
        in: queued
        upon: expiry T204
        if: C204 == C204Limit
        prevails: 7.2.3.8.12 has no condition, so it covers the last expiry too. By 11.2.2 the repeats end there.
        shall:
          - 1) store C204 = 1
          - 2) start T230
          - 3) clear arbitrator
          - 4) enter silence

      # 7.2.3.9: any state
      - clause: 7.2.3.9.2
        title: the call is released
        in: any
        except: [Start-stop]
        upon: signal release call
        shall:
          - 1) stop control messages
          - 2) stop media
          - 3) release resources
          - 4) destroy floor
          - 5) enter Start-stop

properties:
  one-talker:
    meaning: At most one UE has permission to talk.
    always: count(u, floor, u.state == has-permission) <= 1
  grant-is-served:
    meaning: A grant that reaches a UE which waits for it gives the floor, or offers it until the user presses.
    always:
      - when: after receive GRANTED
        that: implies(GRANTED.user == self && old(state) == pending-request, state == has-permission)
      - when: after receive GRANTED
        that: implies(GRANTED.user == self && old(state) == queued, state == queued && running(T233))
      - when: after user press
        that: implies(old(state) == queued, state == has-permission && old(running(T233)))
  emergency-preempts:
    meaning: A talker who is not in an emergency gives the floor to a user who is.
    always:
      - when: after receive REQUEST
        that: implies(old(state) == has-permission && REQUEST.emergency && !emergencyAsked, state == pending-granted && arbitrator == REQUEST.ssrc)
  priority-decides:
    meaning: In a normal call, a talker gives way to a higher priority or to imminent peril, and to no other normal request.
    always:
      - when: after receive REQUEST
        that: >-
          implies(old(state) == has-permission && !emergencyCall && !perilCall && !REQUEST.emergency,
          (state == pending-granted) == (REQUEST.peril || REQUEST.priority > priority))
  speech-is-played:
    meaning: A UE that is in the call and not talking plays the speech that reaches it.
    always:
      - when: after receive MEDIA
        that: implies(old(state) != has-permission && (old(state) != Start-stop || inCall), did("render media"))
  never-stranded:
    meaning: A UE that neither talks nor is dormant has a timer running that moves it on.
    always:
      - all(u, floor, implies(u.state == silence, u.running(T230)))
      - all(u, floor, implies(u.state == has-no-permission, u.running(T203)))
      - all(u, floor, implies(u.state == pending-request, u.running(T201)))
      - all(u, floor, implies(u.state == pending-granted, u.running(T205) || u.running(T233)))
      - all(u, floor, implies(u.state == queued, u.running(T203) || u.running(T204) || u.running(T233)))
  idle-is-clean:
    meaning: A UE in Start-stop has no running timer, no arbitrator and no queue.
    always:
      - all(u, floor, implies(u.state == Start-stop, !has(u.arbitrator) && !has(u.candidate) && len(u.queue) == 0))
      - all(u, floor, implies(u.state == Start-stop, !u.running(T201) && !u.running(T203) && !u.running(T204) && !u.running(T205)))
      - all(u, floor, implies(u.state == Start-stop, !u.running(T206) && !u.running(T207) && !u.running(T230) && !u.running(T233)))
  returns-to-idle:
    meaning: Once users stop asking and speaking, and talkers let go, every UE is back in Start-stop.
    eventually: all(u, floor, u.state == Start-stop)
    quiet: [user press, user media, user withdraw, user ask position, signal release call]
  talk-is-limited:
    meaning: Speech starts the talk timer, nothing restarts it, and the turn ends when the warning has run out.
    always:
      - {when: after user media, that: "running(T206) && did(\"start T206\") != old(running(T206))"}
      - {when: after expiry T206, that: "implies(old(state) == has-permission, state == has-permission && running(T207))"}
      - {when: after expiry T207, that: state != has-permission}
  turn-is-whole:
    meaning: A turn does not begin with the talk timer of an earlier one still running.
    always: {when: enter has-permission, that: "!running(T206) && !running(T207)"}
  floor-changes-hands:
    meaning: A UE can be heard on a floor that another handed to it.
    sometimes: {when: after receive MEDIA, that: old(state) == pending-granted && state == has-no-permission}
  queue-is-served:
    meaning: A UE can wait in the queue and then talk.
    sometimes: {when: after user press, that: old(state) == queued && state == has-permission}
  emergency-breaks-in:
    meaning: A request in an emergency can meet a talker, and stop it.
    sometimes: {when: after receive REQUEST, that: REQUEST.emergency && did("stop sending")}

worlds:
  timed:
    meaning: Two UEs of a group call take two turns each. Timers have their defaults, a message takes at most 10 ms, and a talker may be silent for any time.
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {press: 2, release: any, media: 1}
        config: {queueUsage: false}
        values: &plain {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0]}
  timed-lossy:
    meaning: As timed, with one turn each, and any message may be lost.
    delay: 10ms
    network: [loss]
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *plain
    expect:
      one-talker:
        reason: &one-talker A UE that misses three requests or three answers in a row takes the floor too (7.2.3.6.6).
        by: [7.2.3.6.6]
  ideal:
    meaning: Two UEs take one turn each, and any timer may beat any message.
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *plain
    expect:
      one-talker:
        reason: &one-talker-ideal With no bound on delay, T201 runs out three times before the other UE is heard (7.2.3.6.6).
        by: [7.2.3.6.6]
  lossy:
    meaning: As ideal, and any message may be lost.
    network: [loss]
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *plain
    expect:
      one-talker:
        reason: *one-talker-ideal
        by: [7.2.3.6.6]
  queue:
    meaning: As timed, and requests are queued.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 2, release: any}
        config: {queueUsage: true}
        values: *plain
      asker:
        inputs: {press: 2, release: any, media: 1}
        config: {queueUsage: true}
        values: *plain
    expect:
      one-talker:
        reason: &one-talker-queue The granter gives up after 320 ms (7.2.3.7.5), but the offer stands for 3 s (7.2.3.8.6). Another UE takes the floor meanwhile.
        by: [7.2.3.6.6, 7.2.3.8.8]
      never-stranded:
        reason: &never-stranded 7.2.3.6.3 queues a request without starting T203, so a UE that has heard no media waits with no timer.
        by: [7.2.3.6.3]
      returns-to-idle: &returns-to-idle A UE that is queued with no timer ignores the release of the floor, and waits for ever (7.2.3.6.3).
      no-deadlock: *returns-to-idle
  queue-lossy:
    meaning: A queued user asks for the place in the queue or leaves it, and any message may be lost.
    delay: 10ms
    network: [loss]
    actors:
      talker:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: true}
        values: *plain
      asker:
        inputs: {press: 1, release: any, withdraw: any, ask position: 1}
        config: {queueUsage: true}
        values: *plain
    expect:
      one-talker:
        reason: *one-talker
        by: [7.2.3.6.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.3, 7.2.3.8.3, 7.2.3.8.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  broadcast-queue:
    meaning: As queue, in a broadcast whose users both ask with one raised priority, so that every message is marked.
    long: true
    delay: 10ms
    actors:
      talker:
        inputs: {press: 2, release: any, media: 1}
        config: {queueUsage: true}
        values: &broadcast-queue-talker {may: [true], inCall: [true], privateCall: [false], broadcastCall: [true], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [5]}
      asker:
        inputs: {press: 2, release: any, media: 1}
        config: {queueUsage: true}
        values: *broadcast-queue-talker
    expect:
      one-talker:
        reason: *one-talker-queue
        by: [7.2.3.6.6, 7.2.3.8.8]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.3]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  priority:
    meaning: One of two users has the higher priority.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 2, release: any, media: 2}
        config: {queueUsage: false}
        values: *plain
      chief:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: &priority-chief {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [5]}
    expect:
      turn-is-whole:
        reason: Speech during the warning starts T206 again (7.2.3.5.2), and the end of the turn leaves it running (7.2.3.5.11).
        by: [7.2.3.6.6]
  peril:
    meaning: One of two users asks in imminent peril, while the call is still a normal one.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *plain
      urgent:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [true], priority: [0]}
  emergency:
    meaning: One of two users asks in an emergency, while the call is still a normal one.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *plain
      urgent:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [true], perilAsked: [false], priority: [0]}
  upgraded:
    meaning: That user has first made the call an emergency, and has the higher priority too.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [true], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0]}
      urgent:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [true], perilCall: [false], emergencyAsked: [true], perilAsked: [false], priority: [5]}
    expect:
      emergency-preempts:
        reason: Once the call is an emergency, 7.2.1.2 queues or denies every request, whatever its priority.
        by: [7.2.3.5.4]
  private:
    meaning: The two UEs of a private call take one turn each.
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {join private call: 1, press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: {may: [true], inCall: [true], privateCall: [true], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0]}
    expect:
      speech-is-played:
        reason: 7.2.3.3.5 grants the floor and stores no arbitrator, so 7.2.3.7.2 discards the speech until T205 has run out.
        by: [7.2.3.1]
  broadcast:
    meaning: A caller talks to two UEs, which join and leave at any time and never ask for the floor.
    delay: 10ms
    actors:
      caller:
        inputs: {originate: 1, release: any, media: 2, release call: any}
        config: {queueUsage: false}
        values: &broadcast-caller {may: [true], inCall: [false], privateCall: [false], broadcastCall: [true], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0]}
      listener:
        inputs: {join broadcast: 1, release call: any}
        config: {queueUsage: false}
        values: *broadcast-caller
      member:
        inputs: {join group call: 1}
        config: {queueUsage: false}
        values: *plain
  overheard:
    meaning: A third UE listens while one user pre-empts another.
    long: true
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any}
        config: {queueUsage: false}
        values: *plain
      chief:
        inputs: {press: 1, release: any, media: 1}
        config: {queueUsage: false}
        values: *priority-chief
      listener:
        inputs: []
        config: {queueUsage: false}
        values: *plain
    expect:
      speech-is-played:
        reason: A listener discards a new talker's speech if it has not had the grant, and has no procedure for Floor Taken (7.2.3.4).
        by: [7.2.3.1]
  three:
    meaning: Three UEs ask for the floor once each, in time.
    long: true
    delay: 10ms
    actors:
      ue:
        count: 3
        inputs: {press: 1, release: any}
        config: {queueUsage: false}
        values: *plain
  three-lossy:
    meaning: Two of three UEs ask for the floor once each, in time, and any receiver may miss any message.
    long: true
    delay: 10ms
    network: [loss]
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any}
        config: {queueUsage: false}
        values: *plain
      listener:
        inputs: []
        config: {queueUsage: false}
        values: *plain
    expect:
      one-talker:
        reason: *one-talker
        by: [7.2.3.6.6]
