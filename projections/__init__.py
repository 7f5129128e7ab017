"""Books and positions in Redis, the HTTP API and the page."""
