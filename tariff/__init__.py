"""The tariff's rules: pure functions that do no I/O and read no clock."""
