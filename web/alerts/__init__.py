"""Alerts about money.

A `topic` decides what there is to say: `scarcity`, `silence` and `finals` are topics. An `outbox` delivers each message
once to one address, and knows no topic. The `service` joins the two, on one server at a time.
"""
