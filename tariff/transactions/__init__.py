"""NCPC credits of External Transactions, Increment Offers and Decrement Bids: III.F.2.3.1 to III.F.2.3.3.

One step, `daily`, runs `day_ahead` and then `real_time`. `credits` enters each line and posts it for the NCPC charges.
"""
