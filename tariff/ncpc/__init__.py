"""Net Commitment Period Compensation (NCPC) credits of resources: Appendix F, III.F.1 and III.F.2.

Each credit has a module of its own name, with its formulas first and its rule last, and enters its line through
`entry`. The real-time credits read `real_time`, which gives them each five-minute interval's offer and readings.
In an interval, `dispatch` reduces `rapid_response`, that reduces `lost_opportunity`, and all three reduce `commitment`.

A five-minute value is kept as a rate in dollars an hour, and a sum of them is divided by 12 once (III.F.1(c)).
A DARD is the mirror image of a generator: with its bid and the price both negated, the same formulas hold.
"""
