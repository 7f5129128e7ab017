"""What an analyst asks of a settlement: explanations, runs, comparisons, reconciliation and reports."""
