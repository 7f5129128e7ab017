"""Appendix K: the inventoried energy program."""
