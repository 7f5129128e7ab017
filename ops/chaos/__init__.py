"""Faults struck at real processes under load. The fault tests and the chaos run both use these. Linux only."""
