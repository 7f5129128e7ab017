"""The suppliers' side of the Forward Capacity Market: III.13.7.1 to III.13.7.4."""
