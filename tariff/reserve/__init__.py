"""Real-time reserves: III.10."""
