"""Files that are loaded from the page: reading them, and remembering each load so that it can be taken back."""
