"""Demand resources: their peak hours, Demand Reduction Values and Capacity Values."""
