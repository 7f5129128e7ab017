"""A synthetic market like New England's, for demonstrations, tests and benchmarks. See docs/simulator.md."""

from tallywatt.feeds.simulator.market import DEFAULT_START, simulate

__all__ = ["DEFAULT_START", "simulate"]
