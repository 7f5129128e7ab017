"""III.13.7.5: charges to participants with a Capacity Load Obligation."""
