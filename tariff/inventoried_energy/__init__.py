"""Appendix K: the inventoried energy program, settled for each day of a winter on the terms in `program`.

`elections` and then `inventories` post the pool's LNG, which is prorated above a cap. With those totals `payments`
enters the base and spot payments, and `charges` shares their cost among load.
"""
