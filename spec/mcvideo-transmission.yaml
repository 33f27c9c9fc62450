# yaml-language-server: $schema=table.schema.json
format: 1
name: mcvideo-transmission
title: MCVideo off-network transmission control, with a single arbitrator
source: {document: 3GPP TS 24.581, version: V18.3.0, clause: 7.2.3}

notes:
  - The table is model-transcribed. The messages are from clause 9, the timers and counters from clause 11, and what is pre-emptive from 7.2.1.2.
  - A UE runs one machine for each call. Call control gives the signals, and answers the questions about the call.
  - MEDIA stands for an RTP packet of either stream. It bears the same SSRC as its sender's control messages.
  - Every message bears its sender's SSRC (9.1.2), which the procedures leave unsaid.
  - The text matches a grant or a rejection by its sender's user ID, which neither carries, and lists a new stream as an unknown user. Here the host names the sender of every packet, so a check does not meet the faults that come of a nameless one.
  - T203 runs for each transmitter. Where the text starts it before any is known, it runs for the UE itself.
  - Clause 9 has no Next Arbitrator field, no transmitter list, and no User ID in a revocation. Here they travel as field 4, as the queue of 9.2.5, and as field 6.
  - Table 9.2.3.1-1 numbers the video SSRC field 24 in decimal and 23 in binary. Here it is 24.
  - No off-network call is a system call.
  - Paragraphs of one clause that begin with "otherwise" are its cases. A step with no number belongs to the one before it.
  - The text gives the transmitter list no length. Here it holds eight, and the arbitrator counts as one more.

types:
  Cause: # a revocation's steps use these codes too, and not those of 9.2.10.2
    LIMIT_REACHED: 1
    SERVER_ERROR: 2
    ONLY_ONE_PARTICIPANT: 3
    RETRY_LATER: 4
    RECEIVE_ONLY: 5
    NO_RESOURCES: 6
    TRANSMISSION_QUEUED: 7
    NO_RECEIVER: 8
    OTHER_REASON: 255

records:
  Transmitter:
    key: user
    fields:
      ssrc: {type: ordered token 32, id: 14, wire: V 4, spare: 2, title: SSRC of transmission participant}
      user: {type: identity, id: 9, wire: V, title: User ID}
      place: {type: position, id: 3, wire: V 1, title: Queue Position Info}
      priority: {type: int, id: 3, wire: V 1, title: Queue Priority Level}

messages:
  REQUEST:
    title: Transmission Request
    rtcp: {name: MCV0, subtype: 0, ack: true}
    fields:
      ssrc: &ssrc {type: ordered token 32, wire: SSRC, title: SSRC}
      priority: &priority {type: int, id: 0, wire: V 1, spare: 1, optional: true, title: Transmission Priority}
      user: &user {type: identity, id: 6, wire: V, title: User ID}
      normal: &normal {type: bool, id: 13, wire: V 2, mask: 0x8000, optional: true, title: Normal call}
      broadcast: &broadcast {type: bool, id: 13, wire: V 2, mask: 0x4000, optional: true, title: Broadcast group call}
      system: &system {type: bool, id: 13, wire: V 2, mask: 0x2000, optional: true, title: System call}
      emergency: &emergency {type: bool, id: 13, wire: V 2, mask: 0x1000, optional: true, title: Emergency call}
      peril: &peril {type: bool, id: 13, wire: V 2, mask: 0x0800, optional: true, title: Imminent peril call}
      alias: {type: text, id: 21, wire: V, optional: true, title: Functional Alias}
  GRANTED:
    title: Transmission Granted
    rtcp: {name: MCV1, subtype: 0, ack: true}
    fields:
      ssrc: *ssrc
      duration: {type: duration, id: 1, wire: V 2, unit: 1s, optional: true, title: Duration}
      granted: &granted {type: ordered token 32, id: 14, wire: V 4, spare: 2, optional: true, title: Audio SSRC of the Transmitting User, phrases: SSRC of granted transmission participant}
      video: &video {type: ordered token 32, id: 24, wire: V 4, spare: 2, optional: true, title: Video SSRC of the Transmitting User}
      priority: *priority
      user: *user
      next: &next {type: identity, id: 4, wire: V, optional: true, title: Next Arbitrator}
      transmitters: &transmitters {type: list of 8 Transmitter, id: 7, wire: V 2, optional: true, title: transmitter list}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
  DENY:
    title: Transmission Rejected
    rtcp: {name: MCV1, subtype: 1, ack: true}
    fields:
      ssrc: *ssrc
      cause: &cause {type: Cause, id: 2, wire: V 2, title: Reject Cause}
      phrase: &phrase {type: text, id: 2, wire: V, optional: true, title: Reject Phrase}
      user: *user
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
  RELEASE:
    title: Transmission Release
    rtcp: {name: MCV0, subtype: 2, ack: true}
    fields:
      ssrc: *ssrc
      user: *user
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
  TAKEN:
    title: Transmission Arbitration Taken
    rtcp: {name: MCV1, subtype: 2, ack: true}
    fields:
      ssrc: *ssrc
      party: {type: identity, id: 4, wire: V, optional: true, title: Granted Party's Identity}
      mayRequest: {type: bool, id: 5, wire: V 2, optional: true, title: Permission to Request the Transmission}
      user: *user
      sequence: &sequence {type: int, id: 8, wire: V 2, optional: true, title: Message Sequence Number}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      granted: *granted
      video: *video
  ARBITRATION_RELEASE:
    title: Transmission Arbitration Release
    rtcp: {name: MCV1, subtype: 3, ack: true}
    fields:
      ssrc: *ssrc
      next: *next
      user: *user
      sequence: *sequence
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
      granted: *granted
      transmitters: *transmitters
  REVOKED:
    title: Transmission Revoked
    rtcp: {name: MCV1, subtype: 4, ack: true}
    fields:
      ssrc: *ssrc
      cause: *cause
      phrase: *phrase
      user: {type: identity, id: 6, wire: V, optional: true, title: User ID}
      normal: *normal
      broadcast: *broadcast
      system: *system
      emergency: *emergency
      peril: *peril
  MEDIA:
    title: RTP media
    fields:
      ssrc: {type: ordered token 32, title: SSRC}

machines:
  transmission:
    title: Transmission participant
    states:
      Start-stop: Start-stop
      silence: "O: silence"
      has-no-permission: "O: has no permission"
      arbitration: {title: "O: transmission arbitration", final: true} # no timer runs until the user transmits
      has-permission: {title: "O: has permission", final: true}
      pending-request: "O: pending request"
      pending-delegated: "O: pending delegated"
    timers:
      T201: {purpose: Transmission Request, default: 40ms, setting: OffNetwork/Timers/T201}
      T203: {purpose: End of RTP media, default: 4s, setting: OffNetwork/Timers/T203, per: identity}
      T205: {purpose: Transmission Granted, default: 80ms, setting: OffNetwork/Timers/T205}
      T206: {purpose: Stop talking warning, default: 27s} # OffNetwork/TransmitTimeout less the setting of T207
      T207: {purpose: Stop talking, default: 3s, setting: OffNetwork/TransmissionWarning}
      T208: {purpose: Transmission Arbitration Release, default: 3s}
      T230: {purpose: Inactivity, default: 600s, setting: OffNetwork/HangTime} # in a private call, OffNetwork/PrivateCall/HangTime
    counters:
      C201: {purpose: Transmission Request, limit: 3, setting: OffNetwork/Counters/C201}
      C205: {purpose: Transmission Granted, limit: 4, setting: OffNetwork/Counters/C205}
      C208: {purpose: Transmission Arbitration Release, limit: 4, setting: OffNetwork/Counters/C208}
    config:
      ownSSRC: {type: ordered token 32, title: own SSRC}
      # The text gives these three no default.
      maxTransmitters: {type: int, default: 1, title: how many may transmit at once}
      maxDuration: {type: duration, default: 30s, title: max duration, setting: OffNetwork/MaxDuration}
      levels: {type: int, default: 255, title: the highest priority that anyone may have, setting: OffNetwork/NumLevelHierarchy}
    stored:
      arbitrator: {type: identity, title: current transmission arbitrator}
      nextArbitrator: {type: identity, title: next transmission arbitrator}
      transmitters: {type: list of 8 Transmitter, title: transmitter list}
      grantee: {type: identity, title: ID of the granted transmission participant}
      granteeSSRC: {type: ordered token 32, title: SSRC of the granted transmission participant}
    inputs:
      press: {title: click the send button, phrases: send media}
      release:
        title: click the end button
        phrases: [release permission to send RTP media, release pending request for transmission, no more encoded media is received from user]
      media: {title: a packet of the user's media is ready, phrases: encoded media from user or if encoded media is already buffered}
    signals:
      originate:
        title: a call is set up by this user
        counted: true
        phrases: "call is established with session announcement including explicit transmission request, originating transmission participant"
      join group call: {title: another's group call is set up, counted: true, phrases: "call is established, terminating transmission participant"}
      join private call: {title: a private call is set up, counted: true, phrases: "private call is established, terminating transmission participant"}
      join broadcast:
        title: another's broadcast is set up
        counted: true
        phrases: "broadcast call is established, terminating transmission participant"
      release call:
        title: the call is released
        phrases: call release request from application and signalling plane when call is going to be released
    questions:
      inCall: {type: bool, title: the call is established}
      privateCall: {type: bool, title: it is a private call}
      broadcastCall: {type: bool, title: it is a broadcast group call}
      emergencyCall: {type: bool, title: the current type of the call is emergency}
      perilCall: {type: bool, title: the current type of the call is imminent peril}
      emergencyAsked: {type: bool, title: the user asks to transmit in an emergency}
      perilAsked: {type: bool, title: the user asks to transmit in imminent peril}
      priority:
        type: int
        values: [0, 5]
        title: the priority that the user last asked for
        phrases: [(granted|requested) priority, priority of transmission participant]
      senderPriority: {type: int, values: [255], title: the UserPriority of the request's sender}
      lowestPriority: {type: int, values: [0, 5], title: "the lowest priority that a current transmitter was granted, this UE included"}
      yields: {type: bool, title: "the arbitrator gives way itself, and not another transmitter"}
      chosen: {type: identity, optional: true, title: the transmitter that is to give way}
      phrase:
        type: text
        values: [busy]
        title: why a request is rejected or a transmitter revoked
        phrases: additional text string explaining reason for rejecting transmission request
    terms:
      permitted: state == arbitration || state == has-permission
      listed: contains(transmitters, message.user)
      listedStream: contains(transmitters, sender)
      prioritised:
        is: priority != 0
        phrases: [different priority than normal priority is required, priority different than default transmission priority is required]
      forEmergency: emergencyCall || emergencyAsked
      forPeril: "!forEmergency && (perilCall || perilAsked)"
      indicated: broadcastCall || forEmergency || forPeril
      atLimit:
        is: len(transmitters) + 1 >= maxTransmitters
        phrases: [number of current transmitter have reached maximum, "!number of current transmitter have not reached maximum limit"]
      revokesSelf:
        is: len(transmitters) == 0 || yields
        phrases: [transmission arbitrator revokes self, "!transmission arbitrator determines to revoke transmitter from transmitter list"]
      victim: {is: "pick(contains(transmitters, chosen), chosen, first(transmitters))", phrases: ID of user to be revoked}
      requestPriority: {clause: 7.2.1.2, is: "min(REQUEST.priority, min(senderPriority, levels))"}
      requestRank: {clause: 7.2.1.2, is: "pick(REQUEST.emergency, 2, pick(REQUEST.peril, 1, 0))"}
      callRank: {clause: 7.2.1.2, is: "pick(emergencyCall, 2, pick(perilCall, 1, 0))"}
      preemptive:
        clause: 7.2.1.2
        is: atLimit && (requestRank > callRank || requestRank == callRank && requestPriority > lowestPriority)
    effects:
      render media: {title: play the packet, phrases: "request client to (render|start rendering) [received] RTP media packets"}
      stop rendering:
        title: stop playing that transmitter
        phrases: "request client to stop rendering [received] RTP media packets [from [revoked] user [to be revoked]]"
      stop sending: {title: stop sending the user's media, phrases: request client to stop sending RTP media packets towards other clients}
      notify taken: {title: tell the user that another transmits, phrases: provide transmission taken notification to user}
      notify idle: {title: tell the user that nobody arbitrates, phrases: provide transmission arbitration idle notification to user}
      notify released: {title: tell the user that a transmitter has ended, phrases: provide transmission (release|released) notification to user}
      notify lost:
        title: tell the user that a transmitter is lost
        phrases: [provide transmission lost notification to user, provide transmission lost notification to user for User ID whose associated timer T203 <End of RTP media> expired]
      notify revoked: {title: tell the user that a transmitter is revoked, phrases: provide transmission revoked notification to user}
      notify granted: {title: tell the user that the request is granted, phrases: provide transmission granted notification to user}
      notify denied: {title: tell the user that the request is rejected, phrases: provide transmission deny notification to user}
      notify refused: {title: tell the user that no request can be made now, phrases: notify user about rejection}
      notify broadcast:
        title: tell the user that the call is a broadcast
        phrases: provide notification to user indicating that this is broadcast group call
      show reason: {title: show why the request is rejected, phrases: display transmission deny reason to user using information in Reject Cause field}
      warn of limit:
        title: tell the user that the time to transmit is nearly up
        phrases: notify user that (transmission|transmition) time limit is about to reach
      report inactivity: {title: tell call control that T230 has expired, phrases: indicate to call control that timer T230 <Inactivity> has expired}
      stop control messages:
        title: send no more control messages
        phrases: stop sending transmission control messages towards other transmission participants
      stop media: {title: send and receive no more media, phrases: request client to stop sending and receiving RTP media packets}
      release resources: {title: free what the call holds, phrases: release all resources including any running timers associated with call}
    unhandled: {receive: 7.2.3.1}
    rules:
      # 7.2.3.2: Start-stop
      - clause: 7.2.3.2.2
        title: the caller starts as the arbitrator
        in: Start-stop
        upon: signal originate
        shall:
          - 1) create transmission
          - 2) send GRANTED:
              - set ssrc = ownSSRC
              - set granted = ownSSRC
              - a) set priority = priority
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) enter arbitration
        readings:
          adds set granted = ownSSRC: No step fills this field, but 9.2.5 says what it holds.

      - clause: 7.2.3.2.3
        title: a group call is joined
        in: Start-stop
        upon: signal join group call
        shall:
          - 1) create transmission
          - 2) start T230
          - 3) enter silence

      - clause: 7.2.3.2.4
        title: a private call is set up
        in: Start-stop
        upon: signal join private call
        shall:
          - 1) create transmission
          - 2) start T203[self]
          - 3) enter has-no-permission

      - clause: 7.2.3.2.5
        title: user asks to transmit in a dormant call
        in: Start-stop
        upon: user press
        if: inCall
        shall:
          - 1) create transmission
          - 2) send REQUEST:
              - set ssrc = ownSSRC
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) store C201 = 1
          - 4) start T201
          - 5) enter pending-request
        readings:
          adds if inCall: &in-call Transmission control ends with its call (7.2.2). Outside one, no port is open for it.

      - clause: 7.2.3.2.6
        title: another becomes the arbitrator of a dormant call
        in: Start-stop
        upon: receive TAKEN
        if: inCall
        shall:
          - 1) create transmission
          - 2) may notify taken
          - 3) store arbitrator = TAKEN.party
          - 4) start T203[arbitrator]
          - add to transmitters: {user: arbitrator, ssrc: TAKEN.ssrc}
          - 5) enter has-no-permission
        readings:
          adds if inCall: *in-call
          "add to transmitters: {user: arbitrator, ssrc: TAKEN.ssrc} for add to transmitters: {user: arbitrator}": &with-ssrc Other steps read and send the SSRC of each transmitter, so it is stored too.

      - clause: 7.2.3.2.7
        title: a grant wakes a dormant call
        note: Only the heading says that the grant is to another, so the rule takes any.
        in: Start-stop
        upon: receive GRANTED
        if: inCall
        shall:
          - 1) create transmission
          - 2) may notify taken
          - 3) store arbitrator = sender
          - 4) start T203[GRANTED.user]
          - add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted}
          - 5) enter has-no-permission
        readings:
          adds if inCall: *in-call
          "add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted} for add to transmitters: {user: GRANTED.user}": *with-ssrc

      - clause: 7.2.3.2.8
        title: media wakes a dormant call
        in: Start-stop
        upon: receive MEDIA
        if: inCall
        shall:
          - 1) create transmission
          - 2) may notify taken
          - 3) restart T203[sender]
          - 4) render media
          - 5) enter has-no-permission
        readings:
          adds if inCall: *in-call

      - clause: 7.2.3.2.9
        title: a broadcast is joined
        note: Only an informative note keeps a receiver from asking to transmit, so no rule here does.
        in: Start-stop
        upon: signal join broadcast
        shall:
          - 1) create transmission
          - 2) start T203[self]
          - 3) enter has-no-permission

      # 7.2.3.3: silence
      - clause: 7.2.3.3.2
        title: user asks to transmit in silence
        in: silence
        upon: user press
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store C201 = 1
          - 3) stop T230
          - 4) start T201
          - 5) enter pending-request

      - clause: 7.2.3.3.3
        title: media breaks the silence
        in: silence
        upon: receive MEDIA
        shall:
          - 1) may notify taken
          - 2) stop T230
          - 3) start T203[sender]
          - 4) render media
          - 5) enter has-no-permission

      - clause: 7.2.3.3.4
        title: a grant to another breaks the silence
        in: silence
        upon: receive GRANTED
        if: GRANTED.user != self
        shall:
          - 1) may notify taken
          - 2) if GRANTED.broadcast: [notify broadcast]
          - 3) stop T230
          - 4) start T203[GRANTED.user]
          - add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted}
          - 5) enter has-no-permission
        readings:
          "add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted} for add to transmitters: {user: GRANTED.user}": *with-ssrc

      - clause: 7.2.3.3.5
        title: the peer of a private call is granted
        in: silence
        upon: receive REQUEST
        if: privateCall
        shall:
          - store grantee = REQUEST.user
          - store granteeSSRC = REQUEST.ssrc
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = REQUEST.user
              - b) set granted = REQUEST.ssrc
              - c) set duration = maxDuration
              - d) set priority = REQUEST.priority
          - 2) stop T230
          - 3) start T205
          - store C205 = 1
          - 4) enter pending-delegated
        readings:
          set ssrc = ownSSRC for set ssrc = REQUEST.ssrc: The step puts the requester's SSRC where 9.1.2 and 9.2.5 require the sender's.
          adds set granted = REQUEST.ssrc: By 9.2.5 the requester's SSRC belongs in this field.
          adds store C205 = 1: No step sets the counter, and 11.2.2 has counters begin at 1.
          adds store grantee = REQUEST.user: &remembered The repeats of a grant must know whom it was for.
          adds store granteeSSRC = REQUEST.ssrc: *remembered

      - clause: 7.2.3.3.6
        title: another becomes the arbitrator
        in: silence
        upon: receive TAKEN
        shall:
          - 1) may notify taken
          - 2) store arbitrator = TAKEN.party
          - 3) stop T230
          - 4) start T203[arbitrator]
          - add to transmitters: {user: arbitrator, ssrc: TAKEN.ssrc}
          - 5) enter has-no-permission
        readings:
          "add to transmitters: {user: arbitrator, ssrc: TAKEN.ssrc} for add to transmitters: {user: arbitrator}": *with-ssrc

      - clause: 7.2.3.3.7
        title: the call falls dormant
        in: silence
        upon: expiry T230
        shall:
          - 1) report inactivity
          - 2) destroy transmission
          - 3) enter Start-stop

      # 7.2.3.4: has no permission
      - clause: 7.2.3.4.2
        title: user asks to transmit
        in: has-no-permission
        upon: user press
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) store C201 = 1
          - 3) start T201
          - 4) enter pending-request

      - clause: 7.2.3.4.3
        title: a transmitter ends
        in: has-no-permission
        upon: receive RELEASE
        if: listed
        unfired:
          "6": &third-ue No world of this table has enough UEs, turns and settings together to reach it.
        shall:
          - 1) may notify released
          - 2) stop rendering
          - 3) stop T203[RELEASE.user]
          - 4) remove RELEASE.user from transmitters
          - 5) if len(transmitters) == 0: [start T230, enter silence]
          - 6) else: [remain]

      - clause: 7.2.3.4.4
        title: the arbitrator ends
        in: has-no-permission
        upon: receive ARBITRATION_RELEASE
        if: ARBITRATION_RELEASE.user == arbitrator
        unfired:
          "6": *third-ue
        shall:
          - 1) may notify idle
          - 2) stop T203[ARBITRATION_RELEASE.user]
          - 3) remove ARBITRATION_RELEASE.user from transmitters
          - 4) clear arbitrator
          - 5) if len(transmitters) == 0: [start T230, enter silence]
          - 6) else: [remain]

      - clause: 7.2.3.4.5
        title: a transmitter's media has stopped
        note: The text has no step 2.
        in: has-no-permission
        upon: expiry T203
        shall:
          - 1) may notify lost
          - 3) remove T203.key from transmitters
          - 4) if len(transmitters) == 0: [start T230, enter silence]
          - 5) else: [remain]

      - clause: 7.2.3.4.6
        title: another is granted
        in: has-no-permission
        upon: receive GRANTED
        if: GRANTED.user != self
        shall:
          - 1) start T203[GRANTED.user]
          - 2) add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted}
          - 3) may notify taken
          - 4) if GRANTED.broadcast: [notify broadcast]
          - 5) remain
        readings:
          "add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted} for add to transmitters: {user: GRANTED.user}": *with-ssrc

      - clause: 7.2.3.4.7
        case: new
        title: a new stream arrives
        in: has-no-permission
        upon: receive MEDIA
        if: "!listedStream"
        shall:
          - 1) render media
          - 2) add to transmitters: {user: sender, ssrc: MEDIA.ssrc}
          - 3) start T203[sender]
          - 4) remain

      - clause: 7.2.3.4.7
        case: listed
        title: a listed stream goes on
        in: has-no-permission
        upon: receive MEDIA
        if: listedStream
        shall:
          - 1) render media
          - 2) restart T203[sender]
          - 3) remain

      - clause: 7.2.3.4.8
        title: another becomes the arbitrator
        in: has-no-permission
        upon: receive TAKEN
        if: "!has(arbitrator)"
        shall:
          - 1) if !listed: ["start T203[TAKEN.user]"]
          - 2) store arbitrator = TAKEN.user
          - 3) remain

      - clause: 7.2.3.4.9
        title: a transmitter is revoked
        in: has-no-permission
        upon: receive REVOKED
        if: listed
        unfired:
          "7": *third-ue
        shall:
          - 1) may notify revoked
          - 2) stop rendering
          - 3) stop T203[REVOKED.user]
          - 4) remove REVOKED.user from transmitters
          - 5) if REVOKED.user == arbitrator: [clear arbitrator]
          - 6) if len(transmitters) == 0: [start T230, enter silence]
          - 7) else: [remain]

      # 7.2.3.5: transmission arbitration
      - clause: 7.2.3.5.2
        title: user transmits
        note: Each packet starts T206 afresh, where floor control leaves it running.
        in: arbitration
        upon: user media
        shall:
          - 1) start T206
          - 2) send MEDIA: {ssrc: ownSSRC}
          - 3) remain
        readings:
          adds send MEDIA: &packet The packet is a message here, so that the other UEs receive it.
          omits start sending RTP: *packet

      - clause: 7.2.3.5.3
        title: a transmitter ends
        in: arbitration
        upon: receive RELEASE
        if: listed
        shall:
          - 1) may notify released
          - 2) stop rendering
          - 3) stop T203[RELEASE.user]
          - 4) remove RELEASE.user from transmitters
          - 5) remain

      - clause: 7.2.3.5.4
        case: reject
        title: a request is rejected
        in: arbitration
        upon: receive REQUEST
        if: "!preemptive && atLimit"
        shall:
          - 1) send DENY:
              - set ssrc = ownSSRC
              - a) set cause = LIMIT_REACHED
              - b) may set phrase = phrase
              - c) set user = REQUEST.user
          - 2) remain

      - clause: 7.2.3.5.4
        case: grant
        title: a request is granted
        note: No step lists the new transmitter, so it counts only once its media has come.
        in: arbitration
        upon: receive REQUEST
        if: "!preemptive && !atLimit"
        shall:
          - store grantee = REQUEST.user
          - store granteeSSRC = REQUEST.ssrc
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = grantee
              - b) set granted = granteeSSRC
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) start T205
          - store C205 = 1
          - 3) remain
        readings:
          adds store grantee = REQUEST.user: *remembered
          adds store granteeSSRC = REQUEST.ssrc: *remembered

      - clause: 7.2.3.5.5
        title: the arbitrator ends, and nobody else transmits
        in: arbitration
        upon: user release
        if: len(transmitters) == 0
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 4) start T230
          - 5) enter silence
        readings:
          adds set normal = true: &a-bit The step gives the indicator the value 0, but 9.2.3.11 marks a normal call with the A bit.

      - clause: 7.2.3.5.6
        title: the arbitrator ends, and names the next
        note: The end of the user's media is the end button, as the heading has it.
        in: arbitration
        upon: user release
        if: len(transmitters) > 0
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) stop sending
          - 4) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set next = first(transmitters)
              - c) remove first(transmitters) from transmitters
              - d) set transmitters = transmitters
          - 5) start T208
          - store C208 = 1
          - 6) enter pending-delegated

      - clause: 7.2.3.5.7
        title: the arbitrator is pre-empted
        in: arbitration
        upon: receive REQUEST
        if: preemptive && revokesSelf
        shall:
          - store grantee = REQUEST.user
          - store granteeSSRC = REQUEST.ssrc
          - 1) stop T206
          - 2) stop T207
          - 3) stop sending
          - 4) send REVOKED:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set cause = LIMIT_REACHED
              - c) may set phrase = phrase
              - d) if !broadcastCall: [set normal = true]
          - 5) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = grantee
              - b) set granted = granteeSSRC
              - c) set next = grantee
              - d) set transmitters = transmitters
          - 6) start T205
          - store C205 = 1
          - 7) enter pending-delegated
        readings:
          adds set normal = true: *a-bit
          adds store grantee = REQUEST.user: *remembered
          adds store granteeSSRC = REQUEST.ssrc: *remembered

      - clause: 7.2.3.5.8
        title: another transmitter is pre-empted
        in: arbitration
        upon: receive REQUEST
        if: preemptive && !revokesSelf
        unfired: *third-ue
        shall:
          - store grantee = REQUEST.user
          - store granteeSSRC = REQUEST.ssrc
          - 1) stop rendering
          - 2) send REVOKED:
              - set ssrc = ownSSRC
              - a) set user = victim
              - b) set cause = LIMIT_REACHED
              - c) may set phrase = phrase
              - d) if !broadcastCall: [set normal = true]
          - 3) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = grantee
              - b) set granted = granteeSSRC
          - 4) start T205
          - store C205 = 1
          - 5) remain
        readings:
          adds set normal = true: *a-bit
          adds store grantee = REQUEST.user: *remembered
          adds store granteeSSRC = REQUEST.ssrc: *remembered

      - clause: 7.2.3.5.9
        title: the time to transmit is nearly up
        in: arbitration
        upon: expiry T206
        shall:
          - 1) may warn of limit
          - 2) start T207
          - 3) remain

      - clause: 7.2.3.5.10
        title: time is up, and others transmit
        in: arbitration
        upon: expiry T207
        if: len(transmitters) > 0
        shall:
          - 1) stop sending
          - 2) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set next = first(transmitters)
              - c) remove first(transmitters) from transmitters
              - d) set transmitters = transmitters
          - 3) start T208
          - store C208 = 1
          - 4) enter pending-delegated

      - clause: 7.2.3.5.11
        title: time is up, and nobody else transmits
        in: arbitration
        upon: expiry T207
        if: len(transmitters) == 0
        shall:
          - 1) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 2) start T230
          - 3) enter silence
        readings:
          adds set normal = true: *a-bit

      - clause: 7.2.3.5.12
        case: new
        title: a new stream arrives
        in: arbitration
        upon: receive MEDIA
        if: "!listedStream"
        shall:
          - 1) render media
          - 2) add to transmitters: {user: sender, ssrc: MEDIA.ssrc}
          - 3) start T203[sender]
          - 4) remain

      - clause: 7.2.3.5.12
        case: listed
        title: a listed stream goes on
        in: arbitration
        upon: receive MEDIA
        if: listedStream
        shall:
          - 1) render media
          - 2) restart T203[sender]
          - 3) remain

      - clause: 7.2.3.5.13
        title: the grant is repeated
        in: arbitration
        upon: expiry T205
        if: C205 < C205Limit
        shall:
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = grantee
              - b) set granted = granteeSSRC
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) restart T205
          - increment C205
          - 3) remain

      - clause: 7.2.3.5.14
        title: the grant is repeated no more
        in: arbitration
        upon: expiry T205
        if: C205 >= C205Limit
        shall:
          - 1) store C205 = 1
          - 2) remain

      - clause: 7.2.3.5.15
        title: a transmitter's media has stopped
        in: arbitration
        upon: expiry T203
        shall:
          - 1) may notify lost
          - 2) stop rendering
          - 3) remove T203.key from transmitters
          - 4) remain

      # 7.2.3.6: has permission
      - clause: 7.2.3.6.2
        title: user transmits
        in: has-permission
        upon: user media
        shall:
          - 1) start T206
          - 2) send MEDIA: {ssrc: ownSSRC}
          - 3) remain
        readings:
          adds send MEDIA: *packet
          omits start sending RTP: *packet

      - clause: 7.2.3.6.3
        title: a transmitter ends
        in: has-permission
        upon: receive RELEASE
        if: listed
        unfired: *third-ue
        shall:
          - 1) may notify released
          - 2) stop rendering
          - 3) stop T203[RELEASE.user]
          - 4) remove RELEASE.user from transmitters
          - 5) remain

      - clause: 7.2.3.6.4
        title: user ends the transmission
        in: has-permission
        upon: user release
        shall:
          - 1) stop T206
          - 2) stop T207
          - 3) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 4) enter has-no-permission
        readings:
          adds set normal = true: *a-bit

      - clause: 7.2.3.6.5
        case: new
        title: a new stream arrives
        in: has-permission
        upon: receive MEDIA
        if: "!listedStream"
        shall:
          - 1) render media
          - 2) add to transmitters: {user: sender, ssrc: MEDIA.ssrc}
          - 3) start T203[sender]
          - 4) remain

      - clause: 7.2.3.6.5
        case: listed
        title: a listed stream goes on
        in: has-permission
        upon: receive MEDIA
        if: listedStream
        shall:
          - 1) render media
          - 2) restart T203[sender]
          - 3) remain

      - clause: 7.2.3.6.6
        title: the time to transmit is nearly up
        in: has-permission
        upon: expiry T206
        shall:
          - 1) may warn of limit
          - 2) start T207
          - 3) remain

      - clause: 7.2.3.6.7
        title: time is up
        in: has-permission
        upon: expiry T207
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 2) enter has-no-permission
        readings:
          adds set normal = true: *a-bit

      - clause: 7.2.3.6.8
        title: a transmitter's media has stopped
        in: has-permission
        upon: expiry T203
        shall:
          - 1) may notify lost
          - 2) stop rendering
          - 3) remove T203.key from transmitters
          - 4) remain

      - clause: 7.2.3.6.9
        title: another is granted
        in: has-permission
        upon: receive GRANTED
        if: GRANTED.user != self
        unfired: *third-ue
        shall:
          - 1) start T203[GRANTED.user]
          - 2) add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted}
          - 3) may notify taken
          - 4) remain
        readings:
          "add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted} for add to transmitters: {user: GRANTED.user}": *with-ssrc

      - clause: 7.2.3.6.10
        title: another becomes the arbitrator
        in: has-permission
        upon: receive TAKEN
        if: "!has(arbitrator)"
        shall:
          - 1) if !listed: ["start T203[TAKEN.user]"]
          - 2) store arbitrator = TAKEN.user
          - 3) remain

      - clause: 7.2.3.6.11
        title: this UE is named the next arbitrator
        in: has-permission
        upon: receive ARBITRATION_RELEASE
        if: ARBITRATION_RELEASE.user == arbitrator && ARBITRATION_RELEASE.next == self
        shall:
          - 1) send TAKEN:
              - set party = self
              - a) set ssrc = ownSSRC
              - b) set user = self
          - 2) enter arbitration
        readings:
          adds set party = self: &party No step fills this field, but 9.2.8 says what it holds, and 7.2.3.3.6 reads it.

      - clause: 7.2.3.6.12
        title: a transmitter is revoked
        note: No procedure covers the revocation of this UE itself.
        in: has-permission
        upon: receive REVOKED
        if: listed
        unfired: *third-ue
        shall:
          - 1) may notify revoked
          - 2) stop rendering
          - 3) stop T203[REVOKED.user]
          - 4) remove REVOKED.user from transmitters
          - 5) if REVOKED.user == arbitrator: [clear arbitrator]
          - 6) remain

      - clause: 7.2.3.6.13
        title: another is named the next arbitrator
        in: has-permission
        upon: receive ARBITRATION_RELEASE
        if: ARBITRATION_RELEASE.user == arbitrator && ARBITRATION_RELEASE.next != self
        shall:
          - 1) store arbitrator = ARBITRATION_RELEASE.next
          - 2) remain

      # 7.2.3.7: pending request
      - clause: 7.2.3.7.2
        case: new
        title: a new stream arrives
        in: pending-request
        upon: receive MEDIA
        if: "!listedStream"
        shall:
          - 1) render media
          - 2) add to transmitters: {user: sender, ssrc: MEDIA.ssrc}
          - 3) start T203[sender]
          - 4) remain

      - clause: 7.2.3.7.2
        case: listed
        title: a listed stream goes on
        in: pending-request
        upon: receive MEDIA
        if: listedStream
        shall:
          - 1) render media
          - 2) restart T203[sender]
          - 3) remain

      - clause: 7.2.3.7.3
        case: arbitrator
        title: the request is rejected
        in: pending-request
        upon: receive DENY
        if: DENY.user == self && sender == arbitrator
        shall:
          - 1) stop T201
          - 2) notify denied
          - 3) may show reason
          - 4) enter has-no-permission

      - clause: 7.2.3.7.3
        case: no arbitrator
        title: the request is rejected by an unknown arbitrator
        in: pending-request
        upon: receive DENY
        if: DENY.user == self && !has(arbitrator)
        shall:
          - 1) stop T201
          - 2) store arbitrator = sender
          - 3) notify denied
          - 4) may show reason
          - 5) enter has-no-permission
        readings:
          store arbitrator = sender for store arbitrator = userIDTransmission: A rejection has no field for the user ID of its sender (9.2.6), so the host names it.

      - clause: 7.2.3.7.4
        title: user gives up the request, and nobody transmits
        in: pending-request
        upon: user release
        if: len(transmitters) == 0
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
          - 2) stop T201
          - 3) start T230
          - enter silence

      - clause: 7.2.3.7.5
        title: user gives up the request, and others transmit
        in: pending-request
        upon: user release
        if: len(transmitters) > 0
        shall:
          - 1) send RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) if !broadcastCall: [set normal = true]
          - 2) stop T201
          - 3) enter has-no-permission
        readings:
          adds set normal = true: *a-bit

      - clause: 7.2.3.7.6
        title: nobody answers, so arbitration is taken
        in: pending-request
        upon: expiry T201
        if: C201 >= C201Limit
        shall:
          - 1) send TAKEN:
              - set party = self
              - a) set ssrc = ownSSRC
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) enter arbitration
        readings:
          adds set party = self: *party

      - clause: 7.2.3.7.7
        case: arbitrator
        title: the request is granted
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && sender == arbitrator
        shall:
          - 1) stop T201
          - 2) may notify granted
          - 3) enter has-permission

      - clause: 7.2.3.7.7
        case: no arbitrator
        title: the request is granted by an unknown arbitrator
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && !has(arbitrator)
        shall:
          - 1) store arbitrator = sender
          - 2) stop T201
          - 3) may notify granted
          - 4) enter has-permission

      - clause: 7.2.3.7.8
        title: the request is granted, with arbitration
        note: The UE is named the next arbitrator, but the last step does not make it one.
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user == self && sender == arbitrator && GRANTED.next == self
        prevails: The text gives 7.2.3.7.7 the same condition. This clause is the narrower, by its heading.
        shall:
          - 1) stop T201
          - 2) clear arbitrator
          - 3) store transmitters = GRANTED.transmitters
          - 4) may notify granted
          - 5) enter has-permission
        readings:
          adds if GRANTED.next == self: Only the heading tells this procedure from the one before.

      - clause: 7.2.3.7.9
        title: another is granted
        in: pending-request
        upon: receive GRANTED
        if: GRANTED.user != self
        unfired: *third-ue
        shall:
          - 1) start T203[GRANTED.user]
          - 2) add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted}
          - 3) may notify taken
          - 4) if GRANTED.broadcast: [notify broadcast]
          - 5) remain
        readings:
          "add to transmitters: {user: GRANTED.user, ssrc: GRANTED.granted} for add to transmitters: {user: GRANTED.user}": *with-ssrc

      - clause: 7.2.3.7.10
        title: the request is repeated
        in: pending-request
        upon: expiry T201
        if: C201 < C201Limit
        shall:
          - 1) send REQUEST:
              - set ssrc = ownSSRC
              - a) if prioritised: [set priority = priority]
              - b) set user = self
              - c) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) restart T201
          - increment C201
          - 3) remain

      - clause: 7.2.3.7.11
        title: a rival request goes first
        in: pending-request
        upon: receive REQUEST
        if: REQUEST.priority > priority || REQUEST.priority == priority && REQUEST.ssrc > ownSSRC
        shall:
          - 1) store C201 = 1
          - 2) restart T201
          - 3) remain

      - clause: 7.2.3.7.12
        title: another becomes the arbitrator
        in: pending-request
        upon: receive TAKEN
        if: "!has(arbitrator)"
        shall:
          - 1) if !listed: ["start T203[TAKEN.user]"]
          - 2) store arbitrator = TAKEN.user
          - 3) remain

      - clause: 7.2.3.7.13
        title: a transmitter ends
        in: pending-request
        upon: receive RELEASE
        if: listed
        shall:
          - 1) may notify released
          - 2) stop rendering
          - 3) stop T203[RELEASE.user]
          - 4) remove RELEASE.user from transmitters
          - 5) remain

      - clause: 7.2.3.7.14
        title: a transmitter is revoked
        in: pending-request
        upon: receive REVOKED
        if: listed
        shall:
          - 1) may notify revoked
          - 2) stop rendering
          - 3) stop T203[REVOKED.user]
          - 4) remove REVOKED.user from transmitters
          - 5) if REVOKED.user == arbitrator: [clear arbitrator]
          - 6) remain

      # 7.2.3.8: pending delegated
      - clause: 7.2.3.8.2
        case: new
        title: a new stream arrives
        in: pending-delegated
        upon: receive MEDIA
        if: "!listedStream"
        shall:
          - 1) render media
          - 2) add to transmitters: {user: sender, ssrc: MEDIA.ssrc}
          - 3) start T203[sender]
          - 4) remain

      - clause: 7.2.3.8.2
        case: listed
        title: a listed stream goes on
        in: pending-delegated
        upon: receive MEDIA
        if: listedStream
        unfired: *third-ue
        shall:
          - 1) render media
          - 2) restart T203[sender]
          - 3) remain

      - clause: 7.2.3.8.3
        title: the grant is repeated
        in: pending-delegated
        upon: expiry T205
        if: C205 < C205Limit
        shall:
          - 1) send GRANTED:
              - set ssrc = ownSSRC
              - a) set user = grantee
              - b) set granted = granteeSSRC
              - c) set next = grantee
              - d) set transmitters = transmitters
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) restart T205
          - increment C205
          - 3) remain

      - clause: 7.2.3.8.4
        title: the grant is given up, and another is named
        in: pending-delegated
        upon: expiry T205
        if: C205 >= C205Limit && len(transmitters) > 0
        unfired:
          "2 e": *third-ue
        shall:
          - 1) store C205 = 1
          - 2) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set next = first(transmitters)
              - c) remove first(transmitters) from transmitters
              - d) set transmitters = transmitters
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) start T208
          - store C208 = 1
          - 4) remain

      - clause: 7.2.3.8.5
        title: the grant is given up, and nobody transmits
        in: pending-delegated
        upon: expiry T205
        if: C205 >= C205Limit && len(transmitters) == 0
        shall:
          - 1) store C205 = 1
          - 2) start T230
          - 3) enter silence
        readings:
          if len(transmitters) == 0 for if len(transmitters) > 0: &by-heading The opening repeats the condition of the clause before. The heading has the opposite, which no other clause covers.

      - clause: 7.2.3.8.6
        title: user asks during a handover
        in: pending-delegated
        upon: user press
        shall:
          - 1) may notify refused
          - 2) remain

      - clause: 7.2.3.8.7
        title: a transmitter ends
        in: pending-delegated
        upon: receive RELEASE
        shall:
          - 1) remove RELEASE.user from transmitters
          - 2) remain

      - clause: 7.2.3.8.8
        title: a request is rejected during a handover
        in: pending-delegated
        upon: receive REQUEST
        shall:
          - 1) send DENY:
              - set ssrc = ownSSRC
              - a) set cause = LIMIT_REACHED
              - b) may set phrase = phrase
              - c) set user = REQUEST.user
          - 2) remain

      - clause: 7.2.3.8.9
        title: the next arbitrator takes over
        in: pending-delegated
        upon: receive TAKEN
        if: TAKEN.user == nextArbitrator
        unfired: No step stores the next arbitrator.
        shall:
          - 1) store arbitrator = TAKEN.user
          - 2) remain

      - clause: 7.2.3.8.10
        title: the handover is repeated
        note: The UE that was named has left the list, so a repeat may name another, or nobody. The list is sent whole.
        in: pending-delegated
        upon: expiry T208
        if: C208 < C208Limit
        shall:
          - 1) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set next = first(transmitters)
              - c) set transmitters = transmitters
              - d) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 2) restart T208
          - increment C208
          - 3) remain

      - clause: 7.2.3.8.11
        title: the handover is given up, and another is named
        in: pending-delegated
        upon: expiry T208
        if: C208 >= C208Limit && len(transmitters) > 0
        unfired:
          "2 e": *third-ue
        shall:
          - 1) store C208 = 1
          - 2) send ARBITRATION_RELEASE:
              - set ssrc = ownSSRC
              - a) set user = self
              - b) set next = first(transmitters)
              - c) remove first(transmitters) from transmitters
              - d) set transmitters = transmitters
              - e) if indicated: [set broadcast = broadcastCall, set emergency = forEmergency, set peril = forPeril]
          - 3) start T208
          - store C208 = 1
          - 4) remain

      - clause: 7.2.3.8.12
        title: the handover is given up, and nobody transmits
        in: pending-delegated
        upon: expiry T208
        if: C208 >= C208Limit && len(transmitters) == 0
        shall:
          - 1) store C208 = 1
          - 2) start T230
          - 3) enter silence
        readings:
          if len(transmitters) == 0 for if len(transmitters) > 0: *by-heading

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
          - 4) destroy transmission
          - 5) enter Start-stop

properties:
  one-talker:
    meaning: No more UEs have permission to transmit than the group allows.
    always: all(a, transmission, count(u, transmission, u.permitted) <= a.maxTransmitters)
  one-arbitrator:
    meaning: At most one UE arbitrates.
    always: count(u, transmission, u.state == arbitration) <= 1
  grant-is-served:
    meaning: A grant that reaches a UE which waits for it gives permission to transmit.
    always:
      - when: after receive GRANTED
        that: implies(GRANTED.user == self && old(state) == pending-request, state == has-permission)
  emergency-preempts:
    meaning: An arbitrator who is not in an emergency grants a user who is.
    always:
      - when: after receive REQUEST
        that: implies(old(state) == arbitration && REQUEST.emergency && !emergencyAsked, did("send GRANTED"))
  priority-decides:
    meaning: In a normal call, a request is granted if there is room. If not, only a higher priority or imminent peril is, and a transmitter is revoked for it.
    always:
      - when: after receive REQUEST
        that: >-
          implies(old(state) == arbitration && !emergencyCall && !perilCall && !REQUEST.emergency,
          did("send GRANTED") == (!old(atLimit) || REQUEST.peril || REQUEST.priority > lowestPriority) &&
          did("send DENY") != did("send GRANTED") && did("send REVOKED") == (old(atLimit) && did("send GRANTED")))
  revoked-stops:
    meaning: A UE that is told that it is revoked stops transmitting.
    always: {when: after receive REVOKED, that: "implies(REVOKED.user == self, !permitted)"}
  speech-is-played:
    meaning: A UE that is in the call plays the media that reaches it.
    always: {when: after receive MEDIA, that: "implies(old(state) != Start-stop || inCall, did(\"render media\"))"}
  never-stranded:
    meaning: A UE that neither transmits nor is dormant has a timer running that moves it on.
    always:
      - all(u, transmission, implies(u.state == silence, u.running(T230)))
      - all(u, transmission, implies(u.state == has-no-permission, u.running(T203)))
      - all(u, transmission, implies(u.state == pending-request, u.running(T201)))
      - all(u, transmission, implies(u.state == pending-delegated, u.running(T205) || u.running(T208)))
  idle-is-clean:
    meaning: A UE in Start-stop has no running timer, no arbitrator and no transmitter.
    always:
      - all(u, transmission, implies(u.state == Start-stop, !has(u.arbitrator) && len(u.transmitters) == 0))
      - all(u, transmission, implies(u.state == Start-stop, !u.running(T201) && !u.running(T203) && !u.running(T205) && !u.running(T206)))
      - all(u, transmission, implies(u.state == Start-stop, !u.running(T207) && !u.running(T208) && !u.running(T230)))
  returns-to-idle:
    meaning: Once users stop asking and transmitting, and click the end button, every UE is back in Start-stop.
    eventually: all(u, transmission, u.state == Start-stop)
    quiet: [user press, user media, signal release call]
  talk-is-limited:
    meaning: Media starts the limit's timer, nothing restarts it, and the turn ends when the warning has run out.
    always:
      - {when: after user media, that: "running(T206) && did(\"start T206\") != old(running(T206))"}
      - {when: after expiry T206, that: "implies(old(permitted), state == old(state) && running(T207))"}
      - {when: after expiry T207, that: "!permitted"}
  floor-changes-hands:
    meaning: A UE can take over from an arbitrator that names it.
    sometimes: {when: after receive ARBITRATION_RELEASE, that: old(state) == has-permission && state == arbitration}
  emergency-breaks-in:
    meaning: A request in an emergency can meet the limit, and have a transmitter revoked.
    sometimes: {when: after receive REQUEST, that: REQUEST.emergency && did("send REVOKED")}

worlds:
  timed:
    meaning: Two UEs of a group call take one turn each, and one may transmit at a time. Timers have their defaults, a message takes at most 10 ms, and a transmitter may pause for any time.
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 2}
        values: &plain {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0], lowestPriority: [0]}
    expect:
      never-stranded:
        reason: &never-stranded T203 expires unheeded while a request is pending, and several steps enter has-no-permission without asking whether anyone transmits. No timer runs then.
        by: [7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: &returns-to-idle A UE in has-no-permission with no timer stays there for ever.
      talk-is-limited:
        reason: Every packet starts T206 afresh (7.2.3.5.2), so it never expires while the user transmits.
        by: [7.2.3.5.2]
      no-deadlock: *returns-to-idle
  timed-lossy:
    meaning: As timed, and any message may be lost.
    delay: 10ms
    network: [loss]
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        values: *plain
    expect:
      one-talker:
        reason: &one-talker A UE that misses the requests of a rival, or the answers to its own, takes arbitration too (7.2.3.7.6).
        by: [7.2.3.7.6]
      one-arbitrator:
        reason: *one-talker
        by: [7.2.3.7.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  ideal:
    meaning: Two UEs take one turn each, and any timer may beat any message.
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        values: *plain
    expect:
      one-talker:
        reason: &one-talker-ideal With no bound on delay, T201 runs out three times before the other UE is heard (7.2.3.7.6).
        by: [7.2.3.7.6]
      one-arbitrator:
        reason: *one-talker-ideal
        by: [7.2.3.7.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  lossy:
    meaning: As ideal, and any message may be lost.
    network: [loss]
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        values: *plain
    expect:
      one-talker:
        reason: *one-talker-ideal
        by: [7.2.3.7.6]
      one-arbitrator:
        reason: *one-talker-ideal
        by: [7.2.3.7.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  together:
    meaning: As timed, and both may transmit at once.
    long: true
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        config: {maxTransmitters: 2}
        values: *plain
    expect:
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.6.7, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  broadcast-together:
    meaning: As together, in a broadcast whose users both ask with one raised priority, so that every message is marked.
    long: true
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {press: 1, release: any, media: 1}
        config: {maxTransmitters: 2}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [true], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [5], lowestPriority: [0]}
    expect:
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.6.7, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  priority:
    meaning: One of two users has the higher priority, and the other asks twice.
    long: true
    delay: 10ms
    actors:
      talker:
        inputs: {press: 2, release: any}
        values: *plain
      chief:
        inputs: {press: 1, release: any, media: 1}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [5], lowestPriority: [0]}
    expect:
      one-talker:
        reason: The pre-emptor is named arbitrator but does not become one (7.2.3.7.8), so nobody answers the next request.
        by: [7.2.3.7.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.6.7, 7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  peril:
    meaning: One of two users asks in imminent peril, while the call is still a normal one.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any}
        values: *plain
      urgent:
        inputs: {press: 1, release: any}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [true], priority: [0], lowestPriority: [0]}
    expect:
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  emergency:
    meaning: One of two users asks in an emergency, while the call is still a normal one.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any, media: 1}
        values: *plain
      urgent:
        inputs: {press: 1, release: any, media: 1}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [true], perilAsked: [false], priority: [0], lowestPriority: [0]}
    expect:
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.6.7, 7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  upgraded:
    meaning: That user has first made the call an emergency.
    delay: 10ms
    actors:
      talker:
        inputs: {press: 1, release: any}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [true], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0], lowestPriority: [0]}
      urgent:
        inputs: {press: 1, release: any}
        values: {may: [true], inCall: [true], privateCall: [false], broadcastCall: [false], emergencyCall: [true], perilCall: [false], emergencyAsked: [true], perilAsked: [false], priority: [0], lowestPriority: [0]}
    expect:
      emergency-preempts:
        reason: Once the call is an emergency, a request pre-empts only by its priority (7.2.1.2).
        by: [7.2.3.5.4]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  private:
    meaning: The two UEs of a private call ask once each.
    delay: 10ms
    actors:
      ue:
        count: 2
        inputs: {join private call: 1, press: 1, release: any}
        values: {may: [true], inCall: [true], privateCall: [true], broadcastCall: [false], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0], lowestPriority: [0]}
    expect:
      one-talker:
        reason: 7.2.3.3.5 grants without making anyone the arbitrator, so nobody answers the next request.
        by: [7.2.3.7.6]
      never-stranded:
        reason: *never-stranded
        by: [7.2.3.6.4, 7.2.3.7.3, 7.2.3.7.5]
      returns-to-idle: *returns-to-idle
      no-deadlock: *returns-to-idle
  broadcast:
    meaning: A caller transmits to two UEs, which join and leave at any time and never ask to transmit.
    delay: 10ms
    actors:
      caller:
        inputs: {originate: 1, release: any, media: 1, release call: any}
        values: &broadcast-caller {may: [true], inCall: [false], privateCall: [false], broadcastCall: [true], emergencyCall: [false], perilCall: [false], emergencyAsked: [false], perilAsked: [false], priority: [0], lowestPriority: [0]}
      listener:
        inputs: {join broadcast: 1, release call: any}
        values: *broadcast-caller
      member:
        inputs: {join group call: 1}
        values: *plain
