"""The energy market, III.3.2.1.

`resources` and `accounts` turn positions into lines at the prices of `pricing`. `charges` hands out what is left over.
"""
