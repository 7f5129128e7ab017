"""ISO-NE's public reports and web services."""
