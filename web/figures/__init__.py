"""What the dashboard's routes read from a generation, arranged and cached. Every call here blocks on Redis."""
