"""Who pays for NCPC: III.F.1(i) and III.F.3."""
