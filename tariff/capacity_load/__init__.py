"""III.13.7.5: the monthly charges to participants with a Capacity Load Obligation.

`accounts` posts each account's load, and `rights` pays the specifically allocated Capacity Transfer Rights.
Then `charges` prices the `obligations` with the figures of `zones` and the rates of `credits`.
"""
