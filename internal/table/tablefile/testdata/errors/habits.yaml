# What a newcomer writes, from the habits of specifications and of other tools.
format: 1
name: kettle
messages: {BOIL: {}, DONE: {}}
machines:
  phone:
    states: [Idle, Waiting]
    timers: {T1: 5s}
    inputs: [boil]
    effects: [beep]
    stored: {tries: int}
    rules:
      - clause: 1
        from: Idle
        on: boil
        do: [shall send BOIL, start timer T1, tries = 0]
        next: Waiting
      - clause: 2
        in: Waiting
        upon: DONE
        shall: [cancel T1, shall beep, set tries = 0]
        enter: Idle
      - clause: 3
        in: Waiting
        upon: timeout T1
        if: else
        shall: [increment tries, decrement tries]
properties:
  ends: {meaning: It ends., eventually: phone.state == Idle}
worlds:
  lossy: {network: [loss], expect: [ends]}
