"""The logs, and the steps that keep the projections current."""
