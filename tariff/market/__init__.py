"""Inputs that several families of rules share, prepared from the facts."""
