"""Bounds on a file, each well above real use. docs/events.md lists them."""

UNPACKED_BYTES = 32 * 2**30  # JSON Lines streams, and a month of the whole market is under 3 GiB.
DOCUMENT_BYTES = 128 * 2**20  # Tables, workbooks and JSON documents are held in memory.
PACKING_RATIO = 300  # Applies past DOCUMENT_BYTES, so that a small file cannot keep a reader busy for minutes.
SHEET_ROWS = 1_048_576  # Excel's own.
SHEET_CELLS = 20_000_000
