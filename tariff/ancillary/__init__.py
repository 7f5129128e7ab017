"""Day-ahead ancillary services. Their settlement text was not found, so they follow FERC's order and SD_DAASDT."""
