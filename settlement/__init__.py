"""From facts to statement lines."""
