"""The mark on a workbook of results. Saved in a folder of inputs, its sheets could otherwise pass for inputs."""

RESULT_KEYWORD = "tallywatt-result"
