"""The tables that analysts keep."""
