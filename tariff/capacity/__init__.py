"""The suppliers' side of the Forward Capacity Market: III.13.7.1 to III.13.7.4.

Each month, `base` pays for obligations, less `peak_energy_rent`. On a day of `scarcity`, each asset posts
what it `provided`, as do the `trades` over the border, and `performance` scores them against the `ratios`. Then `month`
applies the `stop_loss` and the `reallocation`. `reconfiguration` and `failure_to_cover` stand apart, with a line each.
What differs between the tariff's texts is in `wordings`, and changes that may be coming are in `proposals`.
"""
