"""Stored settlement runs, their replay, and differences with their causes."""
