"""The poller of ISO-NE's web services."""
