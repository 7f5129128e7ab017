"""Events, the facts that they set, and the calendar."""
