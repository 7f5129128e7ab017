"""`decode_lines.py FILE` only decodes each line."""

import sys
from decimal import Decimal
from pathlib import Path

import msgspec

decode = msgspec.json.Decoder(float_hook=Decimal).decode
with Path(sys.argv[1]).open("rb") as lines:
    for line in lines:
        decode(line)
