"""Demand resources' values. They are MW, so they make a table and no statement line.

The one step, in `values`, takes each month's `performance` over its `peak_hours` or events, or else `supplements`.
The text has no section numbers, so docstrings name its paragraphs.
"""
