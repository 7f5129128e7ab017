"""Our amounts against those of a settlement report."""
