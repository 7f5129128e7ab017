"""Who pays for Net Commitment Period Compensation (NCPC): III.F.1(i) and III.F.3.

1. `resources` posts each resource's load, output and deviations as flows.
2. `quantities` adds the flows of reported obligations and of transactions, and totals them by account and basis.
3. `daily` sorts the day's credits into pools (`pools`), shares each out (`allocation`) and enters the lines.
4. `monthly` moves unusually high second-contingency charges from load to Transmission Customers.
"""
