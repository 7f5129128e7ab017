"""The Regulation Market: III.14.8."""
