"""Bounds on a file, each well above real use. docs/events.md lists them."""

UNPACKED_BYTES = 32 * 2**30  # JSON Lines streams, and a month of the whole market is under 3 GiB.
DOCUMENT_BYTES = 128 * 2**20  # JSON documents, and a workbook as it is stored, are held in memory.
TABLE_BYTES = 512 * 2**20  # Tables stream. A year of five-minute readings for 100 resources is under 500 MB.
# So that a small file cannot keep a reader busy for minutes. It applies past DOCUMENT_BYTES to JSON, and past
# SMALL_BYTES to anything else.
PACKING_RATIO = 300
SMALL_BYTES = 8 * 2**20
FILES = 100_000  # In a folder, or in all the zip archives of a load. A year of every daily report is under 20,000.
ZIP_DEPTH = 4
ZIP_BYTES = 2 * 2**30  # What the zip archives of a load unpack to, in temporary files.
ROW_BYTES = 4 * 2**20
COLUMNS = 16_384  # Excel's own.
HEADINGS = 2_000  # More than ISO-NE has locations.
TABLE_ROWS = 12_000_000
TABLE_CELLS = 100_000_000
SERIES_ROWS = 600_000  # The rows of one resource or location are sorted in memory. These are over five years.
ROW_DAYS = 31  # That one row of a table of intervals covers.
SHEET_ROWS = 1_048_576  # Excel's own.
SHEET_CELLS = 20_000_000
