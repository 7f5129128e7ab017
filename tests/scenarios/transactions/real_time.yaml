day: 2023-07-05
given:
  - price_posted: {location: "4010", market: day_ahead, start: "14:00", lmp: [100]}
  - price_posted: {location: "4010", market: real_time, start: "14:00", lmp: [20 x 6, 60 x 6]}
scenarios:
  import_that_did_not_clear:
    why: III.F.2.3.3. The hour's mean price is $40, and gains net against losses within it. 60 MW x (50 - 40) = 600.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 50}
    expect:
      - {resource: A, line: ncpc.real_time_import, amount: 600.00, status: final, hours: {"15": 600.00}}

  import_in_merit:
    why: III.F.2.3.3.7. An offer of $39 is below the mean price of $40.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 39}
    expect:
      - {line: ncpc.real_time_import, amount: 0, status: final}

  only_the_excess_over_day_ahead:
    why: III.F.2.3.3.2(b). The price stands, so (60 - 45) MW x (50 - 40) = 150.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [45], price: 50}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 150.00, status: final}

  revised_price:
    why: III.F.2.3.3.2(a). The price was revised, so all of 60 MW x (55 - 40) = 900.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [45], price: 50}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 55}
    expect:
      - {line: ncpc.real_time_import, amount: 900.00}

  export_by_five_minutes:
    why: >
      III.F.2.3.3.5, III.F.2.3.3.6. Five-minute values replace the hour's 12 MW in its second half.
      Cost (12 x 20 + 48 x 60) / 2 = 1,560, less the bid (12 + 48) x 30 / 2 = 900, is 660.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: export, location: "4010", market: real_time, start: "14:00", mw: [12], price: 30}
      - transaction_scheduled: {participant: T1, transaction: A, kind: export, location: "4010", market: real_time, minutes: 5, start: "14:30", mw: [48 x 6], price: 30}
    expect:
      - {line: ncpc.real_time_export, amount: 660.00, status: final}

  not_eligible:
    why: III.F.2.3.3.1, III.F.1(g). Self-schedules, wheels and coordinated transactions earn nothing.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 50, wheel: true}
      - transaction_scheduled: {participant: T1, transaction: C, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 50, coordinated: true}
    expect:
      - {line: ncpc.real_time_import, amount: 0, status: final}

  missing_schedule:
    why: What cleared day-ahead needs a real-time schedule.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [45], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 0, status: incomplete, missing: "real-time transaction_scheduled of A"}

  missing_price:
    why: Hour 16 has no price. Hour 15 gives 60 x (50 - 40) = 600.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60, 60], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 600.00, status: incomplete, missing: "real-time price_posted at 4010"}

  part_way_through_the_hour:
    why: At 14:30 only six intervals are due. 60 MW x (50 - 20) / 2 = 900.
    now: "14:30"
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60, 60], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 900.00, status: provisional}

  nothing_yet_on_an_open_day:
    why: III.F.2.3.3.2(b). So far only the 100 MW that cleared have flowed, but more may flow before the day ends.
    now: "15:00"
    given:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [100], price: 50}
    expect:
      - {participant: T1, line: ncpc.real_time_import, amount: 0, status: provisional}
