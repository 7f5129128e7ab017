"""Who pays for Net Commitment Period Compensation (NCPC): III.F.1(i) and III.F.3.

1. `resources` posts each resource's load, output and deviations as flows.
2. `quantities` adds the flows of obligations and transactions (`reported`), and totals all by account and basis.
3. `daily` sorts the day's credits into pools (`pools`), shares each out (`allocation`) and enters the lines.
4. `monthly` moves unusually high second-contingency charges from load to Transmission Customers.
"""
