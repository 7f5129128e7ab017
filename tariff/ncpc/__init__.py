"""NCPC credits of resources: Appendix F, III.F.1 and III.F.2.

A five-minute value is kept as a rate in dollars an hour, and a sum of them is divided by 12 once (III.F.1(c)).
A DARD is the mirror image of a generator: with its bid and the price both negated, the same formulas hold.
"""
