"""Tools for running and measuring Tallywatt. Not part of the installed package."""
