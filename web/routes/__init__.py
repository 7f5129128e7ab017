"""One module for each group of routes, which it lists in `ROUTES`."""
