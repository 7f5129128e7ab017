"""Files, web services and the simulator, turned into events."""
